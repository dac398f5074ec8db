import { isContainer, isObject, own, symbolsOf, type Fields } from './data';
import { MAX_DEPTH, tooDeep } from './limits';
import { toIndex, type Key } from './path';

/** Ordinary configs stay above this depth, and are walked without the bookkeeping that cycles need. */
export const SHALLOW = 16;
const DEEP = Symbol('deep');

/** The keys that a loop or a spread passes over. Next and Vue CLI mark their rules so, and compilers their modules. */
export function hiddenKeys(object: object): (string | symbol)[] {
  const isList = Array.isArray(object);
  const names = Object.getOwnPropertyNames(object);
  const symbols = Object.getOwnPropertySymbols(object);
  if (symbols.length === 0 && names.length === (isList ? object.length + 1 : Object.keys(object).length))
    return symbols;
  return [...names, ...symbols].filter((key) =>
    isList
      ? typeof key === 'symbol' || (key !== 'length' && toIndex(key) === undefined)
      : !Object.prototype.propertyIsEnumerable.call(object, key),
  );
}

/** Gives a copy the hidden properties of its original. */
export function keepHidden<T>(original: object, made: T, except: readonly unknown[] = []): T {
  for (const key of hiddenKeys(original)) {
    if (Object.hasOwn(made as object, key) || except.includes(key)) continue;
    Object.defineProperty(made, key, { ...Object.getOwnPropertyDescriptor(original, key), configurable: true });
  }
  return made;
}

export function shallowCopy<T extends object>(object: T): T {
  if (Array.isArray(object)) return keepHidden(object, object.slice() as T);
  if (Object.getPrototypeOf(object) === null) return keepHidden(object, Object.assign(Object.create(null), object));
  // Spreading is much the slower on objects with many keys, but assigning would take this key for the prototype.
  return keepHidden(object, Object.hasOwn(object, '__proto__') ? { ...object } : Object.assign({}, object));
}

function copyTree(value: object, depth: number, kept: ReadonlySet<unknown> | undefined): unknown {
  if (depth > SHALLOW) return DEEP;
  if (!isContainer(value) || kept?.has(value)) return value;
  const made = shallowCopy(value);
  if (Array.isArray(made)) {
    for (let index = 0; index < made.length; index++) {
      const item: unknown = made[index];
      if (isObject(item) && (made[index] = copyTree(item, depth + 1, kept)) === DEEP) return DEEP;
    }
    return made;
  }
  for (const key in made) {
    const field = made[key];
    if (isObject(field) && (made[key] = copyTree(field, depth + 1, kept)) === DEEP) return DEEP;
  }
  return made;
}

/** Copies so that what was shared or cyclic stays so. `copies` receives each original with its copy. */
export function copyGraph<T>(value: T, copies: Map<unknown, unknown>, levelsLeft = MAX_DEPTH * 2): T {
  if (!isContainer(value)) return value;
  if (copies.has(value)) return copies.get(value) as T;
  if (levelsLeft === 0) throw tooDeep('Data');
  const result: Fields = shallowCopy(value);
  copies.set(value, result);
  for (const key of Object.keys(result)) result[key] = copyGraph(result[key], copies, levelsLeft - 1);
  return result as T;
}

/** Fresh objects and arrays, but for those that are `kept`. Instances, functions and RegExps pass by reference. */
export function copy<T>(value: T, levels?: number, kept?: ReadonlySet<unknown>): T {
  if (!isObject(value)) return value;
  const result = copyTree(value, 0, kept);
  return result === DEEP
    ? copyGraph(value, new Map([...(kept ?? [])].map((each) => [each, each])), levels)
    : (result as T);
}

/** Copies what a user hands in, so that later changes to it do not reach the log. */
export function snapshot<T>(value: T): T {
  return copy(value, MAX_DEPTH);
}

/** Every object and array in a value, itself included. */
export function containersIn(value: unknown): Set<Fields> {
  const found = new Set<Fields>(isContainer(value) ? [value] : []);
  for (const container of found) for (const part of Object.values(container)) if (isContainer(part)) found.add(part);
  return found;
}

/** A fresh copy of `value`, in which each copy that is still the same as its original is that original again. */
export function withOriginals<T>(value: T, originalOf: (copy: object) => unknown): T {
  const results = new Map<unknown, unknown>();
  function visit(part: unknown, depth: number): unknown {
    if (!isContainer(part)) return part;
    if (results.has(part)) return results.get(part);
    if (depth > MAX_DEPTH * 2) throw tooDeep('Data');
    const made = shallowCopy(part);
    results.set(part, made);
    for (const key of Object.keys(made)) made[key] = visit(made[key], depth + 1);
    const original = originalOf(part) as Fields | undefined;
    const [keys, before] = [made, original ?? {}].map(Reflect.ownKeys) as [string[], string[]];
    const same =
      original &&
      keys.length === before.length &&
      keys.every((key, index) => key === before[index] && Object.is(made[key], original[key]));
    if (same) results.set(part, original);
    return results.get(part);
  }
  return visit(value, 0) as T;
}

export function reorder(value: unknown, order: readonly Key[]): unknown {
  const object = value as Record<PropertyKey, unknown>;
  if (Array.isArray(value))
    return keepHidden(
      value,
      order.map((index) => own(value, index)),
    );
  const keys = [...order, ...Object.keys(object), ...symbolsOf(object)];
  return keepHidden(object, Object.fromEntries(keys.map((key) => [key, object[key]])));
}
