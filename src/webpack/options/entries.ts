import type { Draft } from '../../core/engine';
import { isFunction, isObject, isPlain, SpecError, toList, type Path, type Spec } from '../../core/values';
import { show } from '../../core/wording';
import { additionOf } from './addition';
import { addItems } from './lists';
import type { Mode, Shape } from './shape';

/** Adds modules to an entry point. A repeated module is kept once: where it was, or in front when it is prepended. */
export function addModules(place: Draft, value: unknown, first: boolean): Spec {
  const given = Array.isArray(value) ? [...new Set(value)] : [value];
  if (place.isMissing) return addItems(place, given, first);
  const present = place.isList ? place : [place.read()];
  const fresh = given.filter((module) => !present.includes(module));
  if (!first || fresh.length === given.length) return addItems(place, fresh, first);
  const repeats = toList(place.read()).flatMap((module, index) => (given.includes(module) ? [[index, 1]] : []));
  return { ...(!place.isList && { $nest: 0 }), $splice: repeats.reverse(), $unshift: given };
}

export function isEntryFunction({ merge }: Shape, place: Draft): boolean {
  return merge === 'entry' && !place.isPlain && !place.isList && isFunction(place.read());
}

/** What the function gives is known only when webpack calls it, so the spec is worked out then. */
export function forEntryFunction(path: Path, value: unknown, mode: Mode): Spec {
  return { $option: { scope: 'entries', ...additionOf(path, value, mode) } };
}

const FORMS = {
  list: { noun: 'a list of modules', label: 'listed at' },
  names: { noun: 'named entries', label: 'named at' },
  function: { noun: 'a function', label: 'given at' },
};

function formOf(value: unknown): keyof typeof FORMS {
  return typeof value === 'function' ? 'function' : isPlain(value) ? 'names' : 'list';
}

function isEmpty(value: unknown): boolean {
  return isObject(value) && Object.keys(value).length === 0;
}

/** Where the `entry` that is there and a new value differ in form, the one that counts. One of them must be empty. */
export function settleEntryForm(place: Draft, value: unknown): 'both' | 'present' | 'given' {
  if (place.isMissing) return 'both';
  const present = place.isList ? 'list' : place.isPlain ? 'names' : formOf(place.read());
  const given = formOf(value);
  if (present === given && given !== 'function') return 'both';
  if (isEmpty(place.read())) return 'given';
  if (isEmpty(value)) return 'present';
  const hint =
    given === 'function'
      ? 'Give one function, first, and add the other entries after it. To drop what is there, write replace(() => entry(...)).'
      : given === 'list'
        ? `Give it a name: entry({ name: ${show(value)} })`
        : `Give the earlier modules a name too: entry({ main: ${show(place.read())} })`;
  throw new SpecError(`entry() cannot add ${FORMS[given].noun} to ${FORMS[present].noun}.`, {
    obstacle: { path: ['entry'], label: FORMS[present].label },
    hint,
  });
}
