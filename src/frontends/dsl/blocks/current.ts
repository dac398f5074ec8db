import { captureCallSite, errorAt } from '../../../core/source';
import { defineFunction, outsideScript } from '../define-block';
import { running, siteIn } from '../scope';

export const current = defineFunction('current', (args, callee) => {
  const { evaluation, scope } = running;
  if (!evaluation) throw outsideScript('current', captureCallSite(callee, 3));
  if (args.length > 0)
    throw errorAt(
      siteIn(scope, callee, 3),
      'current() takes no arguments.',
      'Read a field of its result: current().env',
    );
  // A package that asks as it loads has to run again for the next evaluation.
  evaluation.loading.noteUse();
  return evaluation.context;
});
