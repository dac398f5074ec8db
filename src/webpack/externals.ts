import { isPlain, toList, under, type Draft, type Fields, type Spec } from '../engine';
import { addItems } from './lists';

function mergeInto(place: Draft, objects: readonly Fields[]): Spec {
  const layers = objects.map((object) => object.byLayer);
  const present = layers.some(isPlain) ? place.peek('byLayer').read() : undefined;
  const entries = objects.flatMap((object) => Object.entries(object)).filter(([, value]) => value !== undefined);
  if (isPlain(present)) entries.push(['byLayer', Object.assign({ ...present }, ...layers)]);
  return { $merge: Object.fromEntries(entries) };
}

/** Objects merge by key, and the rest collects beside them. webpack takes the first match, so the first object wins. */
export function addExternals(place: Draft, value: unknown, first: boolean): Spec {
  if (place.isMissing) return isPlain(value) ? mergeInto(place, [value]) : { $set: value };
  const items = toList(value);
  const objects = items.filter(isPlain);
  const index = place.isList && objects.length > 0 ? place.find('an object', (item) => item.isPlain) : -1;
  if (objects.length === 0 || (index < 0 && !place.isPlain)) return addItems(place, items, first);
  const others = items.filter((item) => !isPlain(item));
  const merged = place.isList ? under(index, mergeInto(place.peek(index), objects)) : mergeInto(place, objects);
  return others.length > 0 ? { ...merged, ...addItems(place, others, first) } : merged;
}
