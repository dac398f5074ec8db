import type { Draft } from '../../core/engine';
import type { Spec } from '../../core/values';

/** Adds items to an option that may hold a single item so far. */
export function addItems(place: Draft, items: readonly unknown[], first: boolean): Spec {
  const spec = first ? { $unshift: items } : { $push: items };
  return place.isList || place.isMissing ? spec : { $nest: 0, ...spec };
}
