import { MAX_DEPTH, tooDeep } from './limits';
import type { Key } from './path';

export type Fields = Record<string, unknown>;
export type AnyFunction = (...args: unknown[]) => unknown;

export function isObject(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null;
}

/** An object literal of any realm, or an object without a prototype that is no module namespace. */
export function isLiteral(value: unknown): value is Fields {
  if (!isObject(value)) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  if (prototype === Object.prototype) return true;
  if (prototype === null) return !(Symbol.toStringTag in value);
  return Object.getPrototypeOf(prototype) === null && Object.hasOwn(prototype as object, 'isPrototypeOf');
}

/** An object that may be copied and merged. One with an `apply` method has state of its own, like an instance. */
export function isPlain(value: unknown): value is Fields {
  return isLiteral(value) && typeof value.apply !== 'function';
}

export function isFunction(value: unknown): value is AnyFunction {
  return typeof value === 'function';
}

export function isPromise(value: unknown): value is PromiseLike<unknown> {
  return isObject(value) && typeof value.then === 'function';
}

export function isRegExp(value: unknown): value is RegExp {
  return isObject(value) && Object.prototype.toString.call(value) === '[object RegExp]';
}

export function toList<T>(value: T | readonly T[]): readonly T[] {
  return Array.isArray(value) ? value : [value as T];
}

export function own(container: unknown, key: Key): unknown {
  return isObject(container) && Object.hasOwn(container, key) ? container[key] : undefined;
}

/** Assignment that keeps `__proto__` a key like any other. */
export function setKey(object: Fields, key: Key, value: unknown): void {
  if (key !== '__proto__') object[key] = value;
  else Object.defineProperty(object, key, { value, enumerable: true, writable: true, configurable: true });
}

/** Ordinary configs stay above this depth, and are walked without the bookkeeping that cycles need. */
export const SHALLOW = 16;
const DEEP = Symbol('deep');

function shallowCopy(object: Fields): Fields {
  if (Object.getPrototypeOf(object) === null) return Object.assign(Object.create(null), object);
  // Spreading is much the slower on objects with many keys, but assigning would take this key for the prototype.
  return Object.hasOwn(object, '__proto__') ? { ...object } : Object.assign({}, object);
}

function copyTree(value: object, depth: number): unknown {
  if (depth > SHALLOW) return DEEP;
  if (Array.isArray(value)) {
    const list: unknown[] = value.slice();
    for (let index = 0; index < list.length; index++) {
      const item = list[index];
      if (isObject(item) && (list[index] = copyTree(item, depth + 1)) === DEEP) return DEEP;
    }
    return list;
  }
  if (!isPlain(value)) return value;
  const object = shallowCopy(value);
  for (const key in object) {
    const field = object[key];
    if (isObject(field) && (object[key] = copyTree(field, depth + 1)) === DEEP) return DEEP;
  }
  return object;
}

/** Copies so that what was shared or cyclic stays so. `copies` receives each original with its copy. */
export function copyGraph<T>(value: T, copies: Map<unknown, unknown>, levelsLeft = MAX_DEPTH * 2): T {
  if (!Array.isArray(value) && !isPlain(value)) return value;
  if (copies.has(value)) return copies.get(value) as T;
  if (levelsLeft === 0) throw tooDeep('Data');
  const result = (Array.isArray(value) ? value.slice() : shallowCopy(value)) as Fields;
  copies.set(value, result);
  for (const key of Object.keys(result)) result[key] = copyGraph(result[key], copies, levelsLeft - 1);
  return result as T;
}

/** Fresh objects and arrays. Instances, functions and RegExps pass by reference. */
export function copy<T>(value: T, levels?: number): T {
  if (!isObject(value)) return value;
  const result = copyTree(value, 0);
  return result === DEEP ? copyGraph(value, new Map(), levels) : (result as T);
}

/** Copies what a user hands in, so that later changes to it do not reach the log. */
export function snapshot<T>(value: T): T {
  return copy(value, MAX_DEPTH);
}
