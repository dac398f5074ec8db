import { setKey, type Fields } from './data';
import type { Key, Path } from './path';

/** An immutability-helper spec: keys lead into the value, and commands such as `$set` change it. */
export type Spec = Fields;

export function under(key: Key, inner: unknown): Fields {
  // A computed key in a literal is slower than an assignment.
  const outer: Fields = {};
  setKey(outer, key, inner);
  return outer;
}

/** Wraps a spec, or a value, in one object for each key of the path. */
export function nest<T>(path: Path, inner: T): T | Fields {
  let nested: T | Fields = inner;
  for (let depth = path.length - 1; depth >= 0; depth--) nested = under(path[depth]!, nested);
  return nested;
}

/** Whether a key of data could be taken for something else in a spec. Such keys travel inside `$merge`. */
export function isReserved(key: Key): boolean {
  return typeof key === 'string' && (key.charCodeAt(0) === 36 || key === '__proto__');
}
