import { readLines, readStack } from '../../core/lines';
import { errorAt, WebpkrError, type Source } from '../../core/source';
import { nameOf, SpecError } from '../../core/values';
import { nearest } from '../../core/wording';
import {
  blockNameOf,
  collectsItems,
  CONFIG,
  itemOf,
  optionOf,
  partOf,
  successorOf,
  type Shape,
} from '../../webpack/options';
import { hasOption } from '../../webpack/schema';
import { hintOnCopies, shared } from './copies';
import { blockNames, isBlockName, SINGULAR } from './names';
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
    if (item)
      queue.push([
        item,
        item.role === 'rule' ? 'rule()' : collectsItems(shape) ? name : `an object of ${name.replace('()', '([...])')}`,
      ]);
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

function objectForm({ name, path }: Scope, key: string): string {
  return `${name.replace('$', '') === path.at(-1) ? name : 'extend'}({ ${key}: ... })`;
}

/** A webpack that is newer than webpkr may have options that have no block. */
function newerOption(scope: Scope, key: string): string | undefined {
  const { root, path, evaluation } = scope;
  const start = root === CONFIG ? [] : root.role === 'rule' ? ['module', 'rules', 0] : undefined;
  return start && hasOption(evaluation.project, [...start, ...path, key])
    ? `Your webpack has this option here, but webpkr has no block for it. Write: ${objectForm(scope, key)}`
    : undefined;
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
      newerOption(scope, key) ??
      successorOf(key, scope.shape.role ?? scope.name.replace('$', '')) ??
      (similar && `Did you mean ${similar}()?`) ??
      open,
  });
}

/** What to say about a name that is no block, if it seems to be meant as one. */
export function hintForUnknown(name: string, scope?: Scope): string | undefined {
  if (blockNameOf(name) !== name) return `JavaScript or Node has taken that name, so the block is ${name}$().`;
  const newer = scope && newerOption(scope, name);
  if (newer) return newer;
  const successor = (scope && successorOf(name, scope.shape.role ?? scope.name.replace('$', ''))) ?? successorOf(name);
  if (successor) return successor;
  const block = nearest(name, [...(scope ? blocksIn(scope) : []), ...blockNames()]);
  if (block === name) return undefined;
  return block && `Did you mean ${block}()?`;
}

const { missedNames } = shared;

/** A proxy's `get`, for a name that is no block. */
export function getOrNoteMiss(target: object, name: string | symbol, receiver: unknown): unknown {
  return name in target ? Reflect.get(target, name, receiver) : void missedNames.add(name);
}

/** The prototype of `webpkr/dsl`. */
export const notingMisses: object = new Proxy(Object.prototype, { get: getOrNoteMiss });

function isCallAt(name: string, source: Source | undefined): boolean {
  const code = source && readLines(source.file)[source.line - 1]?.slice(source.column - 1);
  return !code || code.replace(/\s/g, '').includes(`${name}(`);
}

/** Turns JavaScript's complaint about a name that is no block into ours. Any other error stays the user's own. */
export function explainThrown(thrown: unknown, scope: Scope): unknown {
  const copies = nameOf(thrown) === 'WebpkrError' && !(thrown instanceof WebpkrError) && hintOnCopies();
  if (copies) return new WebpkrError((thrown as Error).message, { hint: copies });
  if (!(thrown instanceof ReferenceError || thrown instanceof TypeError)) return thrown;
  const name = /([\w$]+)\)? is not (?:defined|a function)$/.exec(thrown.message)?.[1];
  if (!name || !(thrown.message.startsWith(name) || missedNames.has(name))) return thrown;
  const isUndefined = thrown instanceof ReferenceError;
  const source = readStack(thrown);
  const hint = hintForUnknown(name, scope);
  const isMeantAsBlock = isUndefined ? !isBlockName(name) && isCallAt(name, source) : missedNames.has(name);
  if (!hint && !isMeantAsBlock) return thrown;
  return errorAt(
    { source, calledFrom: scope.inBlock?.caller },
    `${name} is not ${isUndefined ? 'defined' : 'a function'}.`,
    hint ?? `No block has that name. If it is an option of your bundler, write: ${objectForm(scope, name)}`,
  );
}
