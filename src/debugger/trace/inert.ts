// Looking at a value must not run the program's code: no getter, and no trap of a proxy.
import { types } from 'node:util';
import { isLiteral, isObject, type Fields } from '../../core/values';

/** A field, without running a getter. */
export function fieldOf(holder: object, key: string): unknown {
  return types.isProxy(holder) ? undefined : Object.getOwnPropertyDescriptor(holder, key)?.value;
}

/** The same for a field that may be inherited. */
export function memberOf(holder: object | null, key: string): unknown {
  if (!holder || types.isProxy(holder)) return undefined;
  return Object.hasOwn(holder, key) ? fieldOf(holder, key) : memberOf(Object.getPrototypeOf(holder), key);
}

export function isList(value: unknown): value is unknown[] {
  return !types.isProxy(value) && Array.isArray(value);
}

export function isData(value: unknown): value is Fields {
  if (!isObject(value) || types.isProxy(value) || types.isProxy(Object.getPrototypeOf(value))) return false;
  return isLiteral(value) && typeof fieldOf(value, 'apply') !== 'function';
}

/** Whether all of a value can be read freely. */
export function isInert(value: unknown, seen = new Set<unknown>()): boolean {
  if (!isObject(value) || seen.has(value)) return true;
  if (types.isProxy(value)) return false;
  seen.add(value);
  if (!isList(value) && !isData(value)) return true;
  return Object.values(Object.getOwnPropertyDescriptors(value)).every(
    (field) => !field.get && isInert(field.value, seen),
  );
}
