import {
  align,
  alike,
  argumentsOf,
  fieldsOf,
  isDeferred,
  isObject,
  isPlain,
  MAX_DEPTH,
  nameOf,
  own,
  type Fields,
  type Path,
} from '../engine';

/** A place where two configs differ. Items move, so each side has a path of its own, or none where it has no value. */
export interface Mismatch {
  pathA: Path | undefined;
  pathB: Path | undefined;
}

function isInstance(value: unknown): value is object {
  return isObject(value) && !Array.isArray(value) && !isPlain(value) && Object.keys(fieldsOf(value)).length > 0;
}

/** The parts by which two values can be compared, if they are of one kind. */
function partsOf(a: unknown, b: unknown): [Fields, Fields] | undefined {
  const [argsA, argsB] = [argumentsOf(a), argumentsOf(b)];
  if (argsA && argsB && nameOf(a) === nameOf(b) && alike(argsA.slice(1), argsB.slice(1)))
    return [{ options: argsA[0] }, { options: argsB[0] }];
  if (isInstance(a) && isInstance(b) && !argsA && !argsB && nameOf(a) === nameOf(b)) return [fieldsOf(a), fieldsOf(b)];
  return isPlain(a) && isPlain(b) && !isDeferred(a) && !isDeferred(b) ? [a, b] : undefined;
}

function inLists(a: unknown[], b: unknown[], pathA: Path, pathB: Path, parents: unknown[]): Mismatch[] {
  const partners = align(a, b, alike);
  const kept = partners.filter((index) => index >= 0);
  if (kept.some((index, position) => index < (kept[position - 1] ?? 0))) return [{ pathA, pathB }];
  const taken = new Set(kept);
  // What is left pairs up where it stands in the same gap: the same plugin with other options, or a new value.
  partners.forEach((index, position) => {
    const next = position === 0 ? 0 : partners[position - 1]! + 1;
    if (index >= 0 || (position > 0 && next === 0) || next >= a.length || taken.has(next)) return;
    if (nameOf(a[next]) !== nameOf(b[position]) || (isPlain(a[next]) && !isDeferred(a[next]))) return;
    taken.add((partners[position] = next));
  });
  return [
    ...[...a.keys()]
      .filter((index) => !taken.has(index))
      .map((index) => ({ pathA: [...pathA, index], pathB: undefined })),
    ...partners.flatMap((index, position) =>
      index < 0
        ? [{ pathA: undefined, pathB: [...pathB, position] }]
        : mismatches(a[index], b[position], [...pathA, index], [...pathB, position], parents),
    ),
  ];
}

export function mismatches(
  a: unknown,
  b: unknown,
  pathA: Path = [],
  pathB: Path = [],
  parents: unknown[] = [],
): Mismatch[] {
  if (parents.includes(a) || alike(a, b)) return [];
  const inner = [...parents, a];
  if (Array.isArray(a) && Array.isArray(b)) return inLists(a, b, pathA, pathB, inner);
  // An object that one side lacks is listed option by option, since each may have a line of its own.
  const isFilled = (value: unknown): boolean => isPlain(value) && Object.keys(value).length > 0;
  const parts = partsOf(a === undefined && isFilled(b) ? {} : a, b === undefined && isFilled(a) ? {} : b);
  if (!parts || parents.length > MAX_DEPTH) return [{ pathA, pathB }];
  return Object.keys({ ...parts[0], ...parts[1] }).flatMap((key) =>
    mismatches(own(parts[0], key), own(parts[1], key), [...pathA, key], [...pathB, key], inner),
  );
}
