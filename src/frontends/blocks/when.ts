import { show } from '../../core/wording';
import { checkBlocks } from './apply';
import { enclose } from './group';
import { named } from './origins';
import type { Block } from './protocol';

/** Applies the blocks only if the condition is truthy. */
export const when = named('when', (condition: unknown, blocks: readonly Block[]) =>
  enclose(checkBlocks('when', blocks), {
    label: 'when',
    skipped: () => (condition ? undefined : `the condition is ${show(condition)}`),
  }),
);
