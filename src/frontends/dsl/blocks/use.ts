import { isFunction, isObject, SpecError, type AnyFunction } from '../../../core/values';
import { show } from '../../../core/wording';
import { SELECTABLE } from '../../../webpack/options';
import { provesToBeValue } from '../closure';
import { defineBlock } from '../define-block';
import type { Call } from '../scope';
import { listOf } from './list-of';
import { addItem, callOption, logCopy, optionIn } from './option';

/** The loader that `use(name, options)`, `use(name)` or `use(object)` stands for. */
function loaderOf({ args }: Call, count: number): unknown {
  const [loader, options] = args;
  const areOptions =
    !options || (typeof options === 'string' ? /[={]/.test(options) : isObject(options) && !Array.isArray(options));
  if (count > 2 || (count === 2 && (typeof loader !== 'string' || !areOptions))) {
    throw new SpecError(
      `use() takes one loader and its options, but got ${args.map((arg) => show(arg, 30)).join(', ')}.`,
      {
        hint: "Put several loaders in an array: use(['style-loader', 'css-loader'])",
      },
    );
  }
  return count === 2 && options ? { loader, options } : loader;
}

export const use = defineBlock('use', (call) => {
  const { args } = call;
  const other = optionIn(call.scope, 'use');
  if (other && other.shape.merge !== 'list') return callOption(call, other);
  const { shape, path } = listOf(call, 'loader', 'use');
  if (args.length === 0) throw new SpecError('use() needs a loader.');
  if (!args[0]) return;
  const last = args.at(-1);
  if (isFunction(last)) {
    const start = args.length > 1 ? loaderOf(call, args.length - 1) : undefined;
    const build = (closure: AnyFunction): void =>
      addItem(
        call,
        { shape: SELECTABLE.loader, path },
        typeof start === 'string' ? { loader: start } : start,
        closure,
        (built) => [built],
      );
    if (args.length > 1) build(last);
    else if (provesToBeValue(call, last, build)) call.logOption(path, call.scope.beside ? [last] : last);
    return;
  }
  const loader = loaderOf(call, args.length);
  const loaders = Array.isArray(loader) ? loader.filter(Boolean) : [loader];
  logCopy(call, { shape, path }, loaders);
});
