import { resolve } from 'node:path';
import { dig, isPlain, nest, type Path, type Spec } from '../../core/values';
import { nearest } from '../../core/wording';
import type { Fault } from '../../webpack/schema';

/** Takes a key of the object at `path` to another place inside that object, unless something is there. */
export function moving(config: unknown, path: Path, to: Path): Spec | undefined {
  const holder = path.slice(0, -1);
  const isFree =
    dig(config, [...holder, ...to]) === undefined &&
    (to.length === 1 || isPlain(dig(config, [...holder, to[0]!]) ?? {}));
  return isFree ? nest(holder, { $move: { from: path.at(-1), to } }) : undefined;
}

/** The cure for a misspelt name or word, and for a path that has to be absolute. */
export function fixForFault(
  config: unknown,
  path: Path,
  { value, known, choices = [], expected }: Fault,
): Spec | undefined {
  const name = known && nearest(String(path.at(-1)), known);
  if (name) return moving(config, path, [name]);
  if (typeof value !== 'string' || known) return undefined;
  const word = expected === 'an absolute path' && /^[.\w]/.test(value) ? resolve(value) : nearest(value, choices);
  return word === undefined ? undefined : nest(path, { $set: word });
}
