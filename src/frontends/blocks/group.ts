import { applyBlocks, checkBlocks } from './apply';
import { withMatch } from './context';
import { enter, hooksOf, type Enclosure } from './hooks';
import { named } from './origins';
import type { Block } from './protocol';
import { entryOf, logged } from './steps';

/** One block made of several. */
export function enclose(list: readonly Block[], enclosure: Enclosure): Block {
  const block: Block = (context) => {
    const around = context.match;
    return logged((run) => {
      const skipped = enclosure.skipped?.(run.env());
      if (skipped) run.reducer.add(Object.assign(entryOf(run, {}), { skipped }));
      else withMatch(context, enclosure.match ?? around, () => applyBlocks(list, context, enter(run, enclosure)));
    });
  };
  return Object.assign(block, hooksOf(list, enclosure));
}

/** Makes one block of several. */
export const group = named('group', (blocks: readonly Block[]) => enclose(checkBlocks('group', blocks), {}));
