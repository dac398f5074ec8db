import { isFunction, isObject, Refusal, show } from '../../engine';
import { SELECTABLE } from '../../webpack';
import { defineBlock } from '../define-block';
import type { Call } from '../scope';
import { listOf } from './list-of';
import { buildItem, giveOption, intake, optionIn } from './option';

/** The loader that `use(name, options)`, `use(name)` or `use(object)` stands for. */
function loaderOf({ args }: Call, count: number): unknown {
  const [loader, options] = args;
  const areOptions =
    !options || (typeof options === 'string' ? /[={]/.test(options) : isObject(options) && !Array.isArray(options));
  if (count > 2 || (count === 2 && (typeof loader !== 'string' || !areOptions))) {
    throw new Refusal(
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
  if (other && other.shape.merge !== 'list') return giveOption(call, other);
  const { shape, path } = listOf(call, 'loader', 'use');
  if (args.length === 0) throw new Refusal('use() needs a loader.');
  if (!args[0]) return;
  const last = args.at(-1);
  if (isFunction(last) && (args.length > 1 || last.length === 0)) {
    const start = args.length > 1 ? loaderOf(call, args.length - 1) : undefined;
    const { calls } = call.scope.evaluation;
    // What a function without parameters returns is for webpack, unless the function turns out to call blocks.
    const closure = (): unknown => {
      const result = last();
      return start === undefined && call.scope.evaluation.calls === calls ? undefined : result;
    };
    const built = buildItem(call, SELECTABLE.loader, typeof start === 'string' ? { loader: start } : start, closure);
    if (!built) call.give(path, call.scope.beside ? [last] : last);
    else if (built.children.some((child) => !child.skipped)) call.give(path, [built.value]).children = built.children;
    else Object.assign(call.log({}), { skipped: 'all its blocks were skipped', children: built.children });
    return;
  }
  const loader = loaderOf(call, args.length);
  const loaders = Array.isArray(loader) ? loader.filter(Boolean) : isFunction(loader) ? loader : [loader];
  call.give(path, intake(call, shape, loaders));
});
