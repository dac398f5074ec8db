import { isObject, isPlain, isRegExp, own, SHALLOW, type Fields } from './data';
import { argumentsOf, Described, fieldsOf, nameOf } from './instances';
import { MAX_DEPTH } from './limits';

export type Equality = (a: unknown, b: unknown) => boolean;

/** What stands for an instance when two of them are compared. */
function contentOf(instance: object): unknown {
  if (instance instanceof Map || instance instanceof Set) return [...instance];
  if (instance instanceof Date || instance instanceof URL) return instance.toJSON();
  return argumentsOf(instance) ?? fieldsOf(instance);
}

function compare(first: unknown, second: unknown, byContent: boolean): boolean {
  let entered: Map<object, Set<object>> | undefined;

  function same(a: unknown, b: unknown, depth: number): boolean {
    if (Object.is(a, b)) return true;
    if (byContent && typeof a === 'function' && typeof b === 'function') return String(a) === String(b);
    if (!isObject(a) || !isObject(b) || depth > MAX_DEPTH * 2) return false;
    if (depth > SHALLOW || entered) {
      // A pair that comes up again is part of a cycle, or was found equal before.
      const partners = (entered ??= new Map()).get(a) ?? new Set();
      if (partners.has(b)) return true;
      entered.set(a, partners.add(b));
    }
    if (Array.isArray(a) || Array.isArray(b)) {
      return (
        Array.isArray(a) && Array.isArray(b) && a.length === b.length && a.every((x, i) => same(x, b[i], depth + 1))
      );
    }
    if (a instanceof Described && b instanceof Described) return sameFields({ ...a }, { ...b }, depth);
    if (isPlain(a) || isPlain(b)) return isPlain(a) && isPlain(b) && sameFields(a, b, depth);
    if (isRegExp(a) || isRegExp(b)) return isRegExp(a) && isRegExp(b) && String(a) === String(b);
    return byContent && nameOf(a) === nameOf(b) && same(contentOf(a), contentOf(b), depth + 1);
  }

  function sameFields(a: Fields, b: Fields, depth: number): boolean {
    const keys = Object.keys(a);
    if (keys.length !== Object.keys(b).length) return false;
    return keys.every((key) => Object.hasOwn(b, key) && same(a[key], own(b, key), depth + 1));
  }

  return same(first, second, 0);
}

/** Equal data, with the very same functions and instances in it. */
export const equal: Equality = (a, b) => Object.is(a, b) || compare(a, b, false);

/** Equal as far as two evaluations can be: functions count by their text, and instances by their content. */
export const alike: Equality = (a, b) => compare(a, b, true);
