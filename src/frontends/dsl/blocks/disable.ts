import { errorAt, type Site, type WebpkrError } from '../../../core/source';
import { groupBy, SpecError } from '../../../core/values';
import { didYouMean, show } from '../../../core/wording';
import { shared } from '../copies';
import { defineBlock, needTopLevel, showArguments } from '../define-block';
import type { Evaluation } from '../scope';

export const disable = defineBlock('disable', (call) => {
  needTopLevel(call);
  const { args, scope, site } = call;
  const [name] = args;
  if (args.length !== 1 || typeof name !== 'string') {
    throw new SpecError(`disable() takes the name of one block, but got ${showArguments(args)}.`, {
      hint: "Write the name that block() was given, as the log shows it: disable('acme.css')",
    });
  }
  scope.evaluation.disablings.push({ name, site, within: scope.inBlock?.names ?? [] });
});

function noSuchBlock(name: string, site: Site): WebpkrError {
  const names = [...shared.blockNames].sort();
  const list =
    names.length > 0 ? `The named blocks are: ${names.join(', ')}.` : 'Nothing has made a named block with block().';
  return errorAt(site, `No block is called ${show(name)}.`, [didYouMean(name, names), list].filter(Boolean).join('\n'));
}

/** When the script has run, works out which blocks are disabled. A block that is so disables no other. */
export function settleDisabled({ disablings, disabled }: Evaluation): void {
  const byName = groupBy(disablings, ({ name }) => name);
  // Blocks may disable each other, so one that is being asked about does not count as disabled on the way.
  const disabledAt = (name: string, asking: readonly string[]): Site | undefined =>
    asking.includes(name)
      ? undefined
      : byName.get(name)?.find(({ within }) => !within.some((outer) => disabledAt(outer, [...asking, name])))?.site;
  for (const name of byName.keys()) {
    const site = disabledAt(name, []);
    // A block counts once it is made, since it may be called only in another environment.
    if (site && !shared.blockNames.has(name)) throw noSuchBlock(name, site);
    if (site) disabled.set(name, site);
  }
}
