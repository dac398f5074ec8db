import { SHALLOW } from './copy';
import { isContainer, isObject, isPlain, isRegExp } from './data';
import { Described } from './instances';
import { MAX_DEPTH } from './limits';

export type Equality = (a: unknown, b: unknown) => boolean;

/** Compares two values that are not both data. `same` goes on inside them. */
export type OtherEquality = (a: unknown, b: unknown, same: Equality) => boolean;

/** Whether two values are equal data, where `others` judges the functions and instances that are not the very same. */
export function equalBy(first: unknown, second: unknown, others: OtherEquality): boolean {
  let entered: Map<object, Set<object>> | undefined;

  function same(a: unknown, b: unknown, depth: number): boolean {
    if (Object.is(a, b)) return true;
    const inner: Equality = (x, y) => same(x, y, depth + 1);
    if (!isObject(a) || !isObject(b)) return others(a, b, inner);
    if (depth > MAX_DEPTH * 2) return false;
    if (depth > SHALLOW || entered) {
      // A pair that comes up again is part of a cycle, or was found equal before.
      const partners = (entered ??= new Map()).get(a) ?? new Set();
      if (partners.has(b)) return true;
      entered.set(a, partners.add(b));
    }
    if (Array.isArray(a) || Array.isArray(b)) {
      return Array.isArray(a) && Array.isArray(b) && a.length === b.length && a.every((x, i) => inner(x, b[i]));
    }
    if (isRegExp(a) || isRegExp(b)) return isRegExp(a) && isRegExp(b) && String(a) === String(b);
    if (!isPlain(a) || !isPlain(b)) return others(a, b, inner);
    const keys = Object.keys(a);
    return keys.length === Object.keys(b).length && keys.every((key) => Object.hasOwn(b, key) && inner(a[key], b[key]));
  }

  return same(first, second, 0);
}

/** A digest speaks for the fields, among which a Map or a Set would be the same only as itself. */
const sameDescription: OtherEquality = (a, b, same) =>
  a instanceof Described &&
  b instanceof Described &&
  (a.digest && b.digest ? a.digest === b.digest : same({ ...a }, { ...b }));

/** Equal data, with the very same functions and instances in it. */
export const equal: Equality = (a, b) => Object.is(a, b) || equalBy(a, b, sameDescription);

/**
 * Whether `value` is still an exact copy of `original`, with its keys in their order and no hidden one added. This is
 * much quicker than finding a difference. Data that is deeper than ordinary configs counts as changed.
 */
export function isStillCopyOf(original: unknown, value: unknown, depth = 0): boolean {
  if (Object.is(original, value)) return true;
  if (!isContainer(original) || !isContainer(value) || depth > SHALLOW) return false;
  const keys = Reflect.ownKeys(value) as string[];
  if (Array.isArray(original))
    return (
      Array.isArray(value) &&
      keys.length === original.length + 1 &&
      original.every((item, index) => isStillCopyOf(item, value[index], depth + 1))
    );
  let count = 0;
  for (const key in original)
    if (key !== keys[count++] || !isStillCopyOf(original[key], value[key], depth + 1)) return false;
  return count === keys.length;
}
