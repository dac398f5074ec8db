// The names of the blocks, apart from the blocks themselves, which need them for their messages.
import { optionBlockNames } from '../../webpack/options';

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
  ...(['remove', 'edit', 'before', 'after', 'swap', 'move', 'widen', 'narrow', 'disable', 'current'] as const),
];

const NAMES = new Set<unknown>([...optionBlockNames, ...STANDARD_ENVIRONMENTS, ...WRITTEN_BLOCKS, 'performance']);

export function blockNames(): string[] {
  return [...NAMES] as string[];
}

/** All that a script may use as a global, but for what its options add. */
export function globalNames(): string[] {
  return [...blockNames(), 'projectDir', 'buildDir', 'srcDirs', 'ext', 'cliArgs', 'framework'];
}

export function isBlockName(name: string | symbol): name is string {
  return NAMES.has(name);
}
