import { errorAt, formatLines, type Site, type WebpkrError } from '../../../core/source';
import { SpecError } from '../../../core/values';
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

function inCircle(open: Evaluation['disablings']): WebpkrError {
  const lines = open.map(({ name, site }) => `${formatLines({ site })} disables ${name}.`);
  const hint = [...lines, 'Disable one of them in the script.'].join('\n');
  return errorAt(open[0]!.site, 'Named blocks disable each other.', hint);
}

/** When the script has run, works out which blocks are disabled. A block that is so disables no other. */
export function settleDisabled({ disablings, disabled }: Evaluation): void {
  let open = disablings;
  while (open.length > 0) {
    const inDoubt = new Set(open.map(({ name }) => name));
    const certain = open.filter(({ name, within }) => within.every((outer) => outer === name || !inDoubt.has(outer)));
    if (certain.length === 0) throw inCircle(open);
    for (const { name, site } of certain) {
      // A block counts once it is made, since it may be called only in another environment.
      if (!shared.blockNames.has(name)) throw noSuchBlock(name, site);
      if (!disabled.has(name)) disabled.set(name, site);
    }
    open = open.filter(({ name, within }) => !disabled.has(name) && !within.some((outer) => disabled.has(outer)));
  }
}
