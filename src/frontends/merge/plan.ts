import { Draft, keyed, resultOf } from '../../core/engine';
import { specBetween } from '../../core/history';
import {
  copy,
  isFunction,
  isPlain,
  MAX_DEPTH,
  setKey,
  snapshot,
  tooDeep,
  type AnyFunction,
  type Fields,
  type Spec,
} from '../../core/values';

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- the type that webpack-merge's users have written against
export type Customize = (a: any, b: any, key: string) => any;

export interface ICustomizeOptions {
  customizeArray?: Customize;
  customizeObject?: Customize;
}

export interface MergeOptions extends ICustomizeOptions {
  /** webpack-merge 4 wraps async functions like any others. Version 6 lets the later one win. */
  wrapsAsync?: boolean;
}

function isWrapped(value: unknown, options: MergeOptions): value is AnyFunction {
  return isFunction(value) && (options.wrapsAsync || Object.prototype.toString.call(value) === '[object Function]');
}

function customized(customize: Customize | undefined, place: Draft, value: unknown, key: string): Spec | undefined {
  if (!customize) return undefined;
  const before = place.read();
  // The items keep their identity, which `unique` goes by, and the log keeps its containers.
  const result: unknown = customize(Array.isArray(before) ? [...before] : copy(before), value, key);
  if (!result) return undefined;
  return result === value ? { $set: result } : specBetween(before, result);
}

export function isCustomized({ customizeArray, customizeObject }: MergeOptions): boolean {
  return Boolean(customizeArray || customizeObject);
}

/** A value as the log keeps it. Customizers go by identity, so for them the caller has copied the whole argument. */
function kept<T>(value: T, options: MergeOptions): T {
  return isCustomized(options) ? value : snapshot(value);
}

function specFor(place: Draft, value: unknown, options: MergeOptions, key: string, parents: unknown[]): Spec {
  if (Array.isArray(value)) {
    if (place.isList) return customized(options.customizeArray, place, value, key) ?? { $push: kept(value, options) };
  } else if (isPlain(value)) {
    if (place.isPlain && !parents.includes(value)) {
      return (
        customized(options.customizeObject, place, value, key) ??
        specForFields(place, value, options, `${key}.`, parents)
      );
    }
  } else if (isWrapped(value, options)) {
    const earlier = place.read();
    if (isWrapped(earlier, options))
      return { $set: (...args: unknown[]) => mergeValues(earlier(...args), value(...args), options, key) };
  }
  return { $set: kept(value, options) };
}

/** The spec that merges `fields` into the object at `place`. With customizers, pass a copy that the log may keep. */
export function specForFields(
  place: Draft,
  fields: Fields,
  options: MergeOptions,
  prefix = '',
  parents: unknown[] = [],
): Spec {
  if (parents.push(fields) > MAX_DEPTH) throw tooDeep('Data');
  const specs: Fields = {};
  for (const key of Object.keys(fields)) {
    const value = fields[key];
    if (value !== undefined || !place.has(key))
      setKey(specs, key, specFor(place.peek(key), value, options, prefix + key, parents));
  }
  parents.pop();
  return keyed(place, specs);
}

/** Two values merged, for the places where a merge happens inside another. */
export function mergeValues(a: unknown, b: unknown, options: MergeOptions = {}, key = ''): unknown {
  return copy(resultOf(a, specFor(new Draft(a), snapshot(b), options, key, [])));
}
