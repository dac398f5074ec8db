import { noteSpecContext } from '../../core/engine';
import { locate } from '../../core/source';
import { isFunction, isPlain, SpecError } from '../../core/values';
import { show } from '../../core/wording';
import { replayedWith } from './context';
import { makerName, originOf } from './origins';
import type { Block, Context, PostHook, Run, Update } from './protocol';
import { log, siteOf, stepOf, surrounding } from './steps';
import { mergeSnippet, util } from './util';

export function checkBlocks(caller: string, list: unknown): readonly Block[] {
  if (!Array.isArray(list)) throw new SpecError(`${caller}() takes an array of blocks, not ${show(list, 40)}.`);
  const wrong = list.findIndex((block) => !isFunction(block));
  const uncalled = list.map(makerName).find(Boolean);
  if (uncalled) throw new SpecError(`${caller}() got ${uncalled} without its call.`, { hint: `Write ${uncalled}().` });
  if (wrong < 0) return list;
  throw new SpecError(`Item ${wrong + 1} of ${caller}() is ${show(list[wrong], 40)}, not a block.`, {
    hint: isPlain(list[wrong])
      ? 'A plain config goes in customConfig().'
      : 'For a block that depends on a condition, there is when().',
  });
}

function applyOwnUpdate(update: Update, context: Context, run: Run): void {
  const spec = { $apply: update };
  const replayed = replayedWith(context);
  const { reducer: _, ...settings } = run;
  noteSpecContext(spec, {
    around(call) {
      const outer = surrounding.settings;
      surrounding.settings = settings;
      try {
        return replayed(call);
      } finally {
        surrounding.settings = outer;
      }
    },
  });
  log(run, spec);
}

/** Runs a block or a post hook, and logs the update that it gives. */
export function applyBlock(block: Block | PostHook, context: Context, run: Run): void {
  try {
    const update: unknown = block(context, util);
    if (isPlain(update)) return mergeSnippet(run, update);
    if (!isFunction(update)) {
      throw new SpecError(`The block ${run.origin.name} returned ${show(update, 40)}, not an update function.`, {
        hint: 'A block is (context, util) => config => config.',
      });
    }
    const step = stepOf(update as Update);
    if (step) step(run);
    else applyOwnUpdate(update as Update, context, run);
  } catch (thrown) {
    throw locate(thrown, siteOf(run));
  }
}

export function applyBlocks(list: readonly Block[], context: Context, run: Run): void {
  list.forEach((block, index) =>
    applyBlock(block, context, { ...run, origin: originOf(list, index, run.origin.site) }),
  );
}
