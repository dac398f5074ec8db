import { equal, isPlain, isReserved, setKey, SHALLOW, type Fields, type Spec } from '../values';
import { align } from './align';

type Origins = ReadonlyMap<unknown, unknown> | undefined;

function betweenObjects(before: Fields, after: Fields, origins: Origins, parents: unknown[]): Spec {
  const spec: Spec = {};
  const keys = Object.keys(after);
  const gone = Object.keys(before).filter((key) => !Object.hasOwn(after, key));
  if (gone.length > 0) spec.$unset = gone;
  const reserved: Fields = {};
  for (const key of keys) {
    const inner = Object.hasOwn(before, key)
      ? between(before[key], after[key], origins, parents)
      : { $set: after[key] };
    if (inner && isReserved(key)) setKey((spec.$merge = reserved), key, after[key]);
    else if (inner) spec[key] = inner;
  }
  // The order of keys has meaning, in aliases for one.
  const order = Object.keys({ ...before, ...after }).filter((key) => Object.hasOwn(after, key));
  if (spec.$merge || order.some((key, index) => key !== keys[index])) spec.$reorder = keys;
  return spec;
}

/** Indices come first in an object, so they are old ones. Then items go, the rest find their order, and new ones come. */
function betweenLists(before: unknown[], after: unknown[], origins: Origins, parents: unknown[]): Spec {
  const spec: Spec = {};
  const partners = align(before, after, equal, origins);
  const kept = partners.filter((index) => index >= 0);
  partners.forEach((index, position) => {
    const inner = index >= 0 && between(before[index], after[position], origins, parents);
    if (inner) spec[index] = inner;
  });
  const stays = new Set(kept);
  const gone = [...before.keys()].filter((index) => !stays.has(index));
  const splices: unknown[][] = [];
  const inOrder = kept.every((index, position) => position === 0 || index > kept[position - 1]!);
  if (!inOrder) spec.$reorder = [...kept, ...gone];
  if (inOrder) for (const index of gone.toReversed()) splices.push([index, 1]);
  else if (gone.length > 0) splices.push([kept.length, gone.length]);

  const first = Math.max(
    0,
    partners.findIndex((index) => index >= 0),
  );
  const last = partners.findLastIndex((index) => index >= 0);
  for (let position = first; position < last; position++) {
    if (partners[position] === -1) splices.push([position - first, 0, after[position]]);
  }
  if (splices.length > 0) spec.$splice = splices;
  if (first > 0) spec.$unshift = after.slice(0, first);
  if (last < after.length - 1) spec.$push = after.slice(last + 1);
  return spec;
}

function between(before: unknown, after: unknown, origins: Origins, parents: unknown[]): Spec | undefined {
  if (Object.is(before, after)) return undefined;
  let spec: Spec | undefined;
  if (parents.length <= SHALLOW && !parents.includes(after)) {
    const inner = [...parents, after];
    if (Array.isArray(before) && Array.isArray(after)) spec = betweenLists(before, after, origins, inner);
    else if (isPlain(before) && isPlain(after)) spec = betweenObjects(before, after, origins, inner);
  }
  if (!spec) return equal(before, after) ? undefined : { $set: after };
  return Object.keys(spec).length > 0 ? spec : undefined;
}

/** A spec that turns one value into the other and touches only what differs, so that the rest keeps its history. */
export function specBetween(before: unknown, after: unknown, origins?: Origins): Spec {
  return between(before, after, origins, []) ?? {};
}
