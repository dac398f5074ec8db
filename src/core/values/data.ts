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
  return isLiteral(value) && !('apply' in value && typeof value.apply === 'function');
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

/** A value that is neither data nor a RegExp, and so is never copied. */
export function isInstance(value: unknown): value is object {
  return isObject(value) && !Array.isArray(value) && !isPlain(value) && !isRegExp(value);
}

export function isContainer(value: unknown): value is Fields {
  return Array.isArray(value) || isPlain(value);
}

/** The enumerable symbol keys, which immutability-helper takes like any others. */
export function symbolsOf(object: object): symbol[] {
  const all = Object.getOwnPropertySymbols(object);
  return all.length === 0 ? all : all.filter((key) => Object.prototype.propertyIsEnumerable.call(object, key));
}
