import type { Fields } from '../../../core/values';
import { defineBlock } from '../define-block';
import { notingMisses } from '../mistakes';
import { blockNames, STANDARD_ENVIRONMENTS, type WRITTEN_BLOCKS } from '../names';
import { after, before, swap } from './before-after-swap';
import { block } from './block';
import { blocks } from './blocks';
import { current } from './current';
import { define, provide } from './define';
import { disable } from './disable';
import { doFirst, doLast } from './do-first-last';
import { edit } from './edit';
import { environmentBlock, environments, notEnvironments, when } from './environments';
import { extend } from './extend';
import { move } from './move';
import { runOption } from './option';
import { minimizer, plugin } from './plugin';
import { prepend } from './prepend';
import { remove } from './remove';
import { replace } from './replace';
import { rule } from './rule';
import { spec } from './spec';
import { use } from './use';
import { narrow, widen } from './widen-narrow';

const written: Record<(typeof WRITTEN_BLOCKS)[number], unknown> = {
  rule,
  use,
  plugin,
  minimizer,
  define,
  provide,
  spec,
  extend,
  block,
  blocks,
  environments,
  notEnvironments,
  when,
  doFirst,
  doLast,
  prepend,
  replace,
  remove,
  edit,
  before,
  after,
  swap,
  widen,
  narrow,
  move,
  disable,
  current,
};

const made = new Map<string, unknown>(Object.entries(written));

/** The block of a name for which `isBlockName` holds. */
export function blockNamed(name: string): unknown {
  if (!made.has(name))
    made.set(name, STANDARD_ENVIRONMENTS.includes(name) ? environmentBlock(name) : defineBlock(name, runOption));
  return made.get(name);
}

export function allBlocks(): Fields {
  return Object.setPrototypeOf(Object.fromEntries(blockNames().map((name) => [name, blockNamed(name)])), notingMisses);
}
