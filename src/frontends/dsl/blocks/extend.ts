import { isFunction, isPlain, isPromise, SpecError } from '../../../core/values';
import { show } from '../../../core/wording';
import { mergesByKey, partOf } from '../../../webpack/options';
import { defineBlock } from '../define-block';
import { wrongClosure } from '../mistakes';
import { logCopy } from './option';

function refuse(fragment: unknown): SpecError {
  const hint = isFunction(fragment)
    ? 'Call it, and pass the config that it returns: extend(config(cliArgs(), {}))'
    : isPromise(fragment)
      ? 'Await it in webpack.config.js, before the script runs.'
      : undefined;
  return new SpecError(`extend() takes plain objects, not ${isPromise(fragment) ? 'a promise' : show(fragment, 40)}.`, {
    hint,
  });
}

export const extend = defineBlock('extend', (call) => {
  const { shape, path, mode } = call.scope;
  if (!mergesByKey(shape))
    throw call.scope.beside
      ? wrongClosure(call, 'extend')
      : new SpecError(`extend() does not belong in ${call.scope.name}().`);
  for (const given of call.args.flat(Infinity)) {
    if (!given) continue;
    // What `require` gives for an ES module holds the config as its default.
    const isModule = (given as { __esModule?: unknown }).__esModule === true && 'default' in (given as object);
    const fragment = isModule ? (given as { default: unknown }).default : given;
    if (!isPlain(fragment)) throw refuse(fragment);
    if (mode !== 'replace') logCopy(call, { shape, path }, fragment);
    else {
      // The fragment's options are what is given a value, not the closure around it.
      for (const [key, value] of Object.entries(fragment)) {
        if (value !== undefined) logCopy(call, { shape: partOf(shape, key), path: [...path, key] }, value);
      }
    }
  }
});
