// The names of the blocks, apart from the blocks themselves, which need them for their messages.
import { isOptionBlock, optionBlockNames } from '../webpack';

export const STANDARD_ENVIRONMENTS = ['development', 'production', 'testing', 'staging'];

/** The singular blocks, and the lists that they add to. */
export const SINGULAR: Readonly<Record<string, string>> = {
  rule: 'rules',
  plugin: 'plugins',
  external: 'externals',
  dependency: 'dependencies',
};

/** The blocks that do more than give one option its value. Each has a file in `blocks/`. */
export const WRITTEN_BLOCKS = [
  ...(['rule', 'use', 'plugin', 'minimizer', 'define', 'provide', 'spec', 'extend', 'block', 'blocks'] as const),
  ...(['environments', 'notEnvironments', 'when', 'doFirst', 'doLast', 'prepend', 'replace'] as const),
  ...(['remove', 'edit', 'before', 'after', 'swap', 'widen', 'narrow'] as const),
];

const OTHERS: readonly string[] = [...STANDARD_ENVIRONMENTS, ...WRITTEN_BLOCKS, 'performance'];

export function blockNames(): string[] {
  return [...new Set([...optionBlockNames.trim().split(' '), ...OTHERS])];
}

/** Each evaluation asks about the same globals. */
const answers = new Map<string, boolean>();

export function isBlockName(name: string | symbol): name is string {
  if (typeof name !== 'string') return false;
  if (!answers.has(name)) answers.set(name, OTHERS.includes(name) || isOptionBlock(name));
  return answers.get(name)!;
}
