import { Draft, keyed, resultOf } from '../../core/engine';
import {
  formatPath,
  hiddenKeys,
  isPlain,
  nest,
  setKey,
  SpecError,
  symbolsOf,
  toIndex,
  toList,
  under,
  type Fields,
  type Key,
  type Path,
  type Spec,
} from '../../core/values';
import { didYouMean } from '../../core/wording';
import { addBabelItems, isLoader } from '../rules';
import { addAliases } from './aliases';
import { addModules, forEntryFunction, isEntryFunction, settleEntryForm } from './entries';
import { addExternals } from './externals';
import { checkHasNoItems, isListable, joinItems } from './items';
import { addItems } from './lists';
import type { Mode, Shape } from './shape';
import { itemOf, optionOf, partOf, takesObject } from './vocabulary';

const FREE_FORM: Shape = { rest: 1, merge: 'data' };
const BABEL_OPTIONS = { ...FREE_FORM };
const BABEL_ENVIRONMENTS = { ...FREE_FORM };

/** Plans the fields of an object at a place that may hold something else so far. */
function asObject(shape: Shape, place: Draft, plan: (object: Draft) => Spec): Spec {
  if (place.isMissing || place.isPlain) return plan(place);
  if (shape.merge === 'point') return { $nest: 'import', ...plan(new Draft({ import: place.read() })) };
  return { $set: resultOf({}, plan(new Draft({}))) };
}

function addFields(shape: Shape, place: Draft, fields: Fields, mode: Mode, parents: readonly unknown[]): Spec {
  const specs: Fields = {};
  let empty = true;
  const inner = shape.merge === 'data' ? [...parents, fields] : parents;
  for (const key of Object.keys(fields)) {
    if (fields[key] === undefined) continue;
    setKey(specs, key, add(partIn(shape, place, key, fields), place.peek(key), fields[key], mode, inner));
    empty = false;
  }
  const spec = empty ? { $merge: {} } : keyed(place, specs);
  for (const key of symbolsOf(fields)) Reflect.set(spec, key, { $set: Reflect.get(fields, key) });
  // A module's mark says nothing about the object that its exports are merged into.
  const hidden = hiddenKeys(fields).filter((key) => key !== '__esModule' && key !== Symbol.toStringTag);
  if (hidden.length > 0) spec.$hide = Object.fromEntries(hidden.map((key) => [key, Reflect.get(fields, key)]));
  return spec;
}

/** The shape of an option, which for the options of a loader may depend on that loader. */
function partIn(shape: Shape, place: Draft, key: Key, given?: Fields): Shape {
  const loader = key === 'options' && shape.role && (given?.loader ?? place.peek('loader').read());
  const isBabel = typeof loader === 'string' && loader.includes('babel') && isLoader(loader, 'babel-loader');
  if (isBabel || (shape === BABEL_OPTIONS && key === 'env')) return isBabel ? BABEL_OPTIONS : BABEL_ENVIRONMENTS;
  if (shape === BABEL_ENVIRONMENTS) return BABEL_OPTIONS;
  return shape === BABEL_OPTIONS && (key === 'presets' || key === 'plugins') ? { merge: key } : partOf(shape, key);
}

/** What a second call does, for each kind of option. */
function add(shape: Shape, place: Draft, value: unknown, mode: Mode, parents: readonly unknown[] = []): Spec {
  const first = mode === 'prepend';
  switch (shape.merge) {
    case 'list': {
      const item = itemOf(shape)!;
      if (item.role !== 'loader') return first ? { $unshift: toList(value) } : { $push: toList(value) };
      return place.isMissing && typeof value === 'function' ? { $set: value } : addItems(place, toList(value), first);
    }
    case 'items': {
      const joined = joinItems(shape, place, value, first);
      if (joined) return joined;
      break;
    }
    case 'condition':
      return place.isMissing ? { $set: value } : addItems(place, toList(value), first);
    case 'externals':
      return addExternals(place, value, first);
    case 'modules':
      return addModules(place, value, first);
    case 'entry': {
      if (isEntryFunction(shape, place) && typeof value !== 'function') return forEntryFunction([], value, mode);
      const counts = settleEntryForm(place, value);
      if (counts !== 'both') return counts === 'given' ? replacement(shape, value) : {};
      if (typeof value === 'function') return { $set: value };
      if (!isPlain(value)) return addModules(place, value, first);
      break;
    }
    case 'point':
      if (isPlain(value)) break;
      return place.isPlain
        ? { import: addModules(place.peek('import'), value, first) }
        : addModules(place, value, first);
    case 'alias':
      if (place.isList || (place.isPlain && (first || Array.isArray(value)))) return addAliases(place, value, first);
      break;
    case 'presets':
    case 'plugins':
      if (!Array.isArray(value) || !place.isList) break;
      return addBabelItems(shape.merge, place.read() as unknown[], value, first, (options, more) =>
        add(FREE_FORM, new Draft(options), more, mode),
      );
    case 'data':
      if (Array.isArray(value) && place.isList) return addItems(place, value, first);
  }
  // A form that webpack's option does not have is Rspack's, and joins as any data does.
  const isForeign = Array.isArray(value)
    ? place.isList && shape.item === undefined
    : isPlain(value) && place.isPlain && !takesObject(shape);
  if (isForeign && !shape.merge) return add(FREE_FORM, place, value, mode);
  if (!isPlain(value) || !takesObject(shape)) return { $set: value };
  // Free-form data is taken whole where it can be, which keeps its cycles.
  if (shape.rest === 1 && !shape.props && (!place.isPlain || parents.includes(value))) return { $set: value };
  return asObject(shape, place, (object) => addFields(shape, object, value, mode, parents));
}

function replacement(shape: Shape, value: unknown): Spec {
  return { $set: resultOf(undefined, add(shape, new Draft(undefined), value, 'add')) };
}

function specAt(shape: Shape, place: Draft, path: Path, depth: number, value: unknown, mode: Mode): Spec {
  if (depth === path.length) {
    return mode === 'replace' ? replacement(shape, value) : add(shape, place, value, mode);
  }
  if (isEntryFunction(shape, place)) return forEntryFunction(path.slice(depth), value, mode);
  if (shape.merge === 'items') checkHasNoItems(shape, place);
  // These have a way of their own to take names when they hold something other than an object.
  const takesWhole = shape.merge === 'entry' || shape.merge === 'alias' || shape.merge === 'externals';
  if (takesWhole && !place.isMissing && (!place.isPlain || (shape.merge === 'alias' && mode === 'prepend'))) {
    return add(shape, place, nest(path.slice(depth), value), mode);
  }
  const key = path[depth]!;
  const plan = (object: Draft): Spec =>
    keyed(object, under(key, specAt(partIn(shape, object, key), object.peek(key), path, depth + 1, value, mode)));
  return asObject(shape, place, plan);
}

function removeAt(shape: Shape, place: Draft, path: Path, depth: number): Spec | undefined {
  if (isEntryFunction(shape, place)) return forEntryFunction(path.slice(depth), undefined, 'remove');
  const last = depth === path.length - 1;
  const name = String(path[depth]);
  if (place.isList) {
    const index = toIndex(name) ?? Infinity;
    if (index >= place.length)
      throw new SpecError(`remove() finds no item at ${formatPath(path.slice(0, depth + 1))}.`);
    const inner = last || removeAt(partOf(shape, index), place.peek(index), path, depth + 1);
    return last ? { $splice: [[index, 1]] } : inner ? under(index, inner) : undefined;
  }
  if (
    !place.has(name) &&
    shape.props &&
    shape.rest === undefined &&
    !optionOf(shape, name) &&
    !toIndex(name) &&
    name !== '0'
  ) {
    throw new SpecError(`remove() finds no option called ${formatPath(path.slice(0, depth + 1))}.`, {
      hint: didYouMean(name, Object.keys(shape.props)),
    });
  }
  if (last) return place.isPlain ? { $unset: [name] } : undefined;
  const inner = removeAt(partOf(shape, toIndex(name) ?? name), place.peek(name), path, depth + 1);
  return inner && keyed(place, under(name, inner));
}

/** The spec that gives `value` to the option at `path`, for a `place` of this `shape` as it stands now. */
export function specForOption(shape: Shape, place: Draft, path: Path, value: unknown, mode: Mode): Spec {
  return mode === 'remove' ? (removeAt(shape, place, path, 0) ?? {}) : specAt(shape, place, path, 0, value, mode);
}

/** Whether giving this value adds items to a list, so that its place among others matters. */
export function addsItems(shape: Shape, value: unknown): boolean {
  if (shape.merge === 'list' || shape.merge === 'condition') return true;
  if (shape.merge === 'items') return isListable(shape, value) && !(isPlain(value) && takesObject(shape));
  return shape.merge === 'data' || shape.merge === 'alias' ? Array.isArray(value) : !!shape.merge && !isPlain(value);
}

/** Whether an object given to this option is merged key by key. */
export function mergesByKey(shape: Shape): boolean {
  return takesObject(shape) && shape.merge !== 'list' && shape.merge !== 'condition' && shape.merge !== 'externals';
}
