import { OPTION_BLOCKS } from '../../webpack';
import { defineBlock } from '../define-block';
import { after, before } from './before-after';
import { block } from './block';
import { blocks } from './blocks';
import { define, provide } from './define';
import { doFirst, doLast } from './do-first-last';
import { edit } from './edit';
import { environmentBlock, environments, notEnvironments, STANDARD_ENVIRONMENTS, when } from './environments';
import { extend } from './extend';
import { runOption } from './option';
import { minimizer, plugin } from './plugin';
import { prepend } from './prepend';
import { remove } from './remove';
import { replace } from './replace';
import { rule } from './rule';
import { spec } from './spec';
import { use } from './use';

const written = {
  ...Object.fromEntries(STANDARD_ENVIRONMENTS.map((name) => [name, environmentBlock(name)])),
  ...{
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
  },
  ...{
    doFirst,
    doLast,
    prepend,
    replace,
    remove,
    edit,
    before,
    after,
    performance: defineBlock('performance', runOption),
  },
};

/** Every block, by name. */
export const allBlocks: Record<string, unknown> = Object.create(null);
for (const name of OPTION_BLOCKS) allBlocks[name] = defineBlock(name, runOption);
Object.assign(allBlocks, written);
