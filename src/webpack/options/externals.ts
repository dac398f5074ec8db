// webpack takes the first external that matches, so nothing may move ahead of an item that it was written after.
import { Draft } from '../../core/engine';
import { isFunction, isPlain, own, toList, under, type Fields, type Spec } from '../../core/values';
import { addItems } from './lists';

function defined(object: Fields): Fields {
  return Object.fromEntries(Object.entries(object).filter(([, value]) => value !== undefined));
}

function mergeInto(place: Draft, object: Fields): Spec {
  const layers = isPlain(object.byLayer) ? place.peek('byLayer').read() : undefined;
  if (!isPlain(layers)) return { $merge: object };
  const joined = Object.entries(object.byLayer as Fields).map(([layer, names]) => {
    const earlier = own(layers, layer);
    return [layer, isPlain(earlier) && isPlain(names) ? { ...earlier, ...names } : names];
  });
  return { $merge: { ...object, byLayer: { ...layers, ...Object.fromEntries(joined) } } };
}

/** Whether one object can say what two in a row do. Only names merge, and a function for `byLayer` has none. */
function canMerge(earlier: unknown, later: Fields): boolean {
  return (
    isPlain(earlier) &&
    !(earlier.byLayer && later.byLayer && (isFunction(earlier.byLayer) || isFunction(later.byLayer)))
  );
}

function namesInLayers({ byLayer }: Fields): boolean {
  return !isPlain(byLayer) || Object.values(byLayer).some((names) => isPlain(names) && Object.keys(names).length > 0);
}

/**
 * A name that an earlier object has is given its new value there. If something in `items` stands before it, it is
 * taken out there instead, and keeps its place among them. The rest goes at the end.
 */
function append(present: readonly unknown[], items: readonly unknown[]): Spec {
  const draft = new Draft(present);
  const specs: Spec[] = [];
  const change = (index: number, spec: Spec): void => {
    specs[index] = { ...specs[index], ...spec };
  };
  const [leading] = items;
  const merges = new Map<number, Fields>();
  const rest = items.flatMap((item, position) => {
    if (!isPlain(item)) return [item];
    const fresh = Object.entries(defined(item)).filter(([name, value]) => {
      const holders = [...present.keys()].filter(
        (index) => isPlain(present[index]) && Object.hasOwn(present[index], name),
      );
      if (
        holders.length === 0 ||
        (name === 'byLayer' && (position > 0 || namesInLayers(item) || !canMerge(present[holders[0]!], item)))
      )
        return true;
      if (position === 0) merges.set(holders[0]!, { ...merges.get(holders[0]!), ...under(name, value) });
      else if (!(isPlain(leading) && Object.hasOwn(leading, name)))
        for (const index of holders) change(index, { $unset: [...((specs[index]?.$unset as string[]) ?? []), name] });
      return position > 0;
    });
    const object = Object.fromEntries(fresh);
    const last = present.length - 1;
    if (position > 0 || !canMerge(present[last], object)) return fresh.length > 0 ? [object] : [];
    merges.set(last, { ...merges.get(last), ...object });
    return [];
  });
  for (const [index, object] of merges) change(index, mergeInto(draft.peek(index), object));
  return { ...specs, ...(rest.length > 0 && { $push: rest }) };
}

/** Objects merge by key, and the later wins. The rest collects beside them, in order. */
export function addExternals(place: Draft, value: unknown, first: boolean): Spec {
  if (isPlain(value) && (place.isMissing || (place.isPlain && (!value.byLayer || canMerge(place.read(), value)))))
    return mergeInto(place, defined(value));
  if (place.isMissing) return { $set: value };
  if (first) return addItems(place, toList(value), true);
  const spec = append(toList(place.read()), toList(value));
  if (place.isList) return spec;
  // Indices come first in a spec, so the one object is changed before it is put in a list.
  const { 0: inObject, ...added } = spec;
  return { ...(inObject as Spec), ...(added.$push !== undefined && { $nest: 0, ...added }) };
}
