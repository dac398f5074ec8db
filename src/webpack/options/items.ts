// The options that take a list, and other forms too: `copy('a')`, `allowedHosts('all')`, `ignored(/tmp/)`.
import type { Draft } from '../../core/engine';
import { isFunction, isObject, isPlain, isRegExp, SpecError, toList, type Spec } from '../../core/values';
import { show } from '../../core/wording';
import { addItems } from './lists';
import type { Shape } from './shape';
import { takesObject } from './vocabulary';

function kindOf(value: unknown): string {
  return isRegExp(value) ? 'RegExp' : isFunction(value) ? 'Function' : typeof value;
}

export function isListable({ singles, words }: Shape, value: unknown): boolean {
  return (
    Array.isArray(value) || (value !== null && singles!.includes(kindOf(value)) && !words?.includes(value as string))
  );
}

/** A value such as `false` or `'all'`, which says all there is to say. */
function isSwitch(shape: Shape, value: unknown): boolean {
  return !isObject(value) && !isFunction(value) && !isListable(shape, value);
}

/** The spec that joins a value to what the option has. Without one, objects merge by key and the later value wins. */
export function joinItems(shape: Shape, place: Draft, value: unknown, first: boolean): Spec | undefined {
  const present = place.isList ? [] : place.read();
  if (isSwitch(shape, value) || isSwitch(shape, present))
    return isPlain(value) && !takesObject(shape) ? { $set: [value] } : undefined;
  if (isPlain(present) && isPlain(value)) return undefined;
  if (isListable(shape, present) && isListable(shape, value)) return addItems(place, toList(value), first);
  throw new SpecError(`${show(value, 40)} cannot be added to ${show(place.read(), 40)}, since no list may hold both.`, {
    hint: 'Give both in one value, or drop the earlier one with replace(() => ...).',
  });
}

/** A closure writes into the option's one object, which must not take the place of items. */
export function checkHasNoItems(shape: Shape, place: Draft): void {
  if (place.isPlain || !isListable(shape, place.read())) return;
  throw new SpecError(`A closure changes an option's one object, but this option is ${show(place.read(), 40)}.`, {
    hint: 'To add an item, pass it as an object. To drop the earlier ones, pass that inside replace(() => ...).',
  });
}
