import { readStack } from '../../core/lines';
import { WebpkrError } from '../../core/source';
import { SpecError } from '../../core/values';
import { nearest } from '../../core/wording';
import { blockNameOf, CONFIG, itemOf, optionOf, partOf, successorOf, type Shape } from '../../webpack/options';
import { blockNames, SINGULAR } from './names';
import type { Call, Scope } from './scope';

/** The closures in which `key` is an option, shallowest first. */
function homesOf(key: string): string[] {
  const queue: [Shape, string][] = [[CONFIG, '']];
  const seen = new Set<Shape>();
  const homes = new Set<string>();
  for (const [shape, name] of queue) {
    if (seen.has(shape)) continue;
    seen.add(shape);
    if (optionOf(shape, key)) homes.add(name ? `in ${name}` : 'at the top level');
    for (const option of Object.keys(shape.props ?? {}))
      queue.push([partOf(shape, option), `${blockNameOf(option)}()`]);
    if (shape.rest !== undefined) queue.push([partOf(shape, ''), name.replace('()', '(name)')]);
    const item = itemOf(shape);
    if (item) queue.push([item, item.role === 'rule' ? 'rule()' : name]);
  }
  return [...homes];
}

function placeOf({ name }: Scope): string {
  return name ? `in ${name}()` : 'at the top level';
}

function blocksIn({ shape }: Scope): string[] {
  const options = Object.keys(shape.props ?? {});
  return [...options.map(blockNameOf), ...Object.keys(SINGULAR).filter((name) => options.includes(SINGULAR[name]!))];
}

export function wrongClosure({ name, scope }: Call, key: string): SpecError {
  if (scope.beside) {
    return new SpecError(`${name}() does not belong in ${scope.name}().`, {
      hint: `Next to a ${scope.beside}, only ${scope.beside === 'loader' ? 'use' : scope.beside}() can go.`,
    });
  }
  const homes = [...new Set([...homesOf(SINGULAR[key] ?? key), ...(key === 'rule' ? ['in oneOf()'] : [])])];
  const belongs = homes.slice(0, 4).join(', ') + (homes.length > 4 ? ' and elsewhere' : '');
  const similar = nearest(name, blocksIn(scope));
  const open =
    scope.shape.rest === undefined ? undefined : `Keys of your own go in an object: ${scope.name}({ ${key}: ... })`;
  return new SpecError(`${name}() does not belong ${placeOf(scope)}. It belongs ${belongs}.`, {
    hint:
      successorOf(key, scope.shape.role ?? scope.name.replace('$', '')) ??
      (similar && `Did you mean ${similar}()?`) ??
      open,
  });
}

/** What to say about a name that is no block, if it seems to be meant as one. */
export function hintForUnknown(name: string, scope?: Scope): string | undefined {
  if (blockNameOf(name) !== name) return `JavaScript or Node has taken that name, so the block is ${name}$().`;
  const successor = (scope && successorOf(name, scope.shape.role ?? scope.name.replace('$', ''))) ?? successorOf(name);
  if (successor) return successor;
  const block = nearest(name, [...(scope ? blocksIn(scope) : []), ...blockNames()]);
  if (block === name) return undefined;
  return block && `Did you mean ${block}()?`;
}

/** Turns JavaScript's complaint about a misspelt block into ours. Any other error stays the user's own. */
export function explainThrown(thrown: unknown, scope: Scope): unknown {
  if (!(thrown instanceof ReferenceError || thrown instanceof TypeError)) return thrown;
  const name = /^(?:\(0 ?, )?(?:\w*dsl\w*\.)?([\w$]+)\)? is not (?:defined|a function)$/.exec(thrown.message)?.[1];
  const hint = name && hintForUnknown(name, scope);
  if (!hint) return thrown;
  return new WebpkrError(`${name} is not ${thrown instanceof ReferenceError ? 'defined' : 'a function'}.`, {
    source: readStack(thrown),
    hint,
  });
}
