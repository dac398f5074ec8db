import { errorAt } from '../../../core/source';
import { SpecError } from '../../../core/values';
import { didYouMean, show } from '../../../core/wording';
import { shared } from '../copies';
import { defineBlock, needTopLevel } from '../define-block';
import type { Evaluation } from '../scope';

export const disable = defineBlock('disable', (call) => {
  needTopLevel(call);
  const { args, scope, site } = call;
  const [name] = args;
  if (args.length !== 1 || typeof name !== 'string') {
    throw new SpecError(
      `disable() takes the name of one block, but got ${args.map((arg) => show(arg, 40)).join(', ') || 'nothing'}.`,
      { hint: "Write the name that block() was given, as the log shows it: disable('acme.css')" },
    );
  }
  scope.evaluation.disablings.push({ name, site, within: scope.inBlock?.names ?? [] });
});

/** When the script has run, works out which blocks are disabled. A block that is so disables no other. */
export function settleDisabled({ disablings, disabled }: Evaluation): void {
  for (const { name, site, within } of disablings.toSorted((a, b) => a.within.length - b.within.length)) {
    if (disabled.has(name) || within.some((each) => disabled.has(each))) continue;
    // A block counts once it is made, since it may be called only in another environment.
    if (!shared.blockNames.has(name)) {
      const names = [...shared.blockNames].sort();
      const list =
        names.length > 0
          ? `The named blocks are: ${names.join(', ')}.`
          : 'Nothing has made a named block with block().';
      throw errorAt(
        site,
        `No block is called ${show(name)}.`,
        [didYouMean(name, names), list].filter(Boolean).join('\n'),
      );
    }
    disabled.set(name, site);
  }
}
