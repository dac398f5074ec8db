import { SpecError } from '../../core/values';
import { show } from '../../core/wording';
import { checkBlocks } from './apply';
import { enclose } from './group';
import { named } from './origins';
import type { Block } from './protocol';

/** Applies the blocks only if `NODE_ENV` has this value. Unset, it counts as development. */
export const env = named('env', (name: string, blocks: readonly Block[]) => {
  if (typeof name !== 'string') throw new SpecError(`env() takes the name of an environment, not ${show(name, 40)}.`);
  return enclose(checkBlocks('env', blocks), {
    label: name,
    skipped: (active) =>
      active === name.trim().toLowerCase() ? undefined : `the environment is ${active}, and it wants ${name}`,
  });
});
