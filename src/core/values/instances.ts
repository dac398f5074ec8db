import { copy } from './copy';
import { isFunction, isObject, isPlain, own, type Fields } from './data';
import type { Path } from './path';

export type Constructor = new (...args: unknown[]) => object;

/** How a package gives out a class or a function. */
export interface Exported {
  /** Its name. A second copy of it also has the names of the packages that lead to it. */
  package: string;
  /** What follows the name in a request, if anything: `/lib/Plugin.js`. */
  subpath?: string;
  /** The keys that lead from the module to the value. */
  export: readonly string[];
}

export function requestOf(from: Exported): string {
  return from.package.split(' ').at(-1) + (from.subpath ?? '');
}

/** What a saved log knows of a function, an instance, a whole module or a symbol. */
export class Described {
  /** An instance's constructor arguments or else its fields, where they are known, or a digest of a function's text. */
  declare detail?: unknown;
  /** A digest of all that an instance holds, where its arguments are not known. */
  declare digest?: string | undefined;
  /** Where the function, or the instance's class, comes from. */
  declare from?: Exported | undefined;
  /** Beside an instance's fields: see `givenArgumentsOf`. */
  declare given?: readonly unknown[] | undefined;

  constructor(
    readonly kind: 'function' | 'instance' | 'module' | 'symbol',
    readonly name: string,
  ) {}
}

/** An instance that is yet to be constructed. It is plain data, so specs can change its first argument. */
export interface Deferred extends Fields {
  $new: Constructor | Described;
  options?: unknown;
  moreArguments?: unknown[];
}

export function defer(type: Constructor, args: readonly unknown[]): Deferred {
  const deferred: Deferred = { $new: type };
  if (args.length > 0) deferred.options = args[0];
  if (args.length > 1) deferred.moreArguments = args.slice(1);
  return deferred;
}

export function isDeferred(value: unknown): value is Deferred {
  return isObject(value) && (typeof value.$new === 'function' || value.$new instanceof Described) && isPlain(value);
}

const constructedWith = new WeakMap<object, readonly unknown[]>();

export function noteArguments(instance: object, args: readonly unknown[]): void {
  constructedWith.set(instance, args);
}

/** The arguments of a deferred instance, before or after its construction. */
export function argumentsOf(value: unknown): readonly unknown[] | undefined {
  if (isDeferred(value)) return 'options' in value ? [value.options, ...(value.moreArguments ?? [])] : [];
  if (value instanceof Described) return Array.isArray(value.detail) ? value.detail : undefined;
  return isObject(value) ? constructedWith.get(value) : undefined;
}

const givenTo = new WeakMap<object, readonly unknown[]>();

export function noteGivenArguments(instance: object, args: readonly unknown[]): void {
  givenTo.set(instance, args);
}

/** What an instance was given, where that may not be the whole story: other code made it, or has changed it since. */
export function givenArgumentsOf(instance: object): readonly unknown[] | undefined {
  return givenTo.get(instance);
}

/** The arguments of an instance, if they say all that there is to say about it. */
export function wholeArgumentsOf(instance: object): readonly unknown[] | undefined {
  return givenTo.has(instance) ? undefined : argumentsOf(instance);
}

/** Notes that code has changed the fields of an instance since it was constructed. */
export function noteChanged(instance: object): void {
  const args = constructedWith.get(instance);
  if (args) givenTo.set(instance, args);
}

/** The fields of an instance. A Buffer's bytes are one text, which can be read, compared and masked as a whole. */
export function fieldsOf(instance: object): Fields {
  if (ArrayBuffer.isView(instance))
    return { base64: Buffer.from(instance.buffer, instance.byteOffset, instance.byteLength).toString('base64') };
  return instance instanceof Described ? { ...(isPlain(instance.detail) && instance.detail) } : { ...instance };
}

/** A copy of an instance's fields, to tell later what has changed. With an `apply` of its own, it would not be data. */
export function stateOf(instance: object): Fields {
  const { apply: _, ...fields } = fieldsOf(instance);
  return copy(fields);
}

/** What can be seen of an object without running its code. */
export function visibleParts(value: object): [unknown, unknown][] {
  if (value instanceof Map || value instanceof Set) return [...value.entries()];
  if (value instanceof Date || value instanceof URL) return [['value', value.toJSON()]];
  if (value instanceof ArrayBuffer || ArrayBuffer.isView(value))
    return [['bytes', Buffer.from(value as never).toString('base64')]];
  const fields = Object.entries(Object.getOwnPropertyDescriptors(value)).filter(
    ([, field]) => field.enumerable && field.value !== undefined,
  );
  return fields.map(([key, field]) => [key, field.value]);
}

/** Whether an object may be all that a library exports, as in `implementation: require('sass')`. Options have fewer functions. */
export function mayBeLibrary(value: unknown): value is object {
  if (!isObject(value) || Array.isArray(value) || ArrayBuffer.isView(value)) return false;
  const isCode = (part: unknown): boolean =>
    isFunction(part) || (part instanceof Described && part.kind === 'function');
  let functions = 0;
  for (const key in value) if (isCode(value[key]) && ++functions === 10) return true;
  return false;
}

/** The name of a function, or of an instance's class. */
export function nameOf(value: unknown): string {
  if (isDeferred(value)) return value.$new.name;
  if (value instanceof Described || typeof value === 'function') return String(value.name);
  return (isObject(value) && value.constructor?.name) || 'Object';
}

/** The value at a path. A constructed instance still shows its first argument as `options`. */
export function dig(root: unknown, path: Path): unknown {
  let value = root;
  for (const key of path) {
    const field = own(value instanceof Described || ArrayBuffer.isView(value) ? fieldsOf(value) : value, key);
    value = field === undefined && key === 'options' ? argumentsOf(value)?.[0] : field;
  }
  return value;
}

/** Where plugins keep their first argument, those that keep it as it was given first. Rspack's have all in `_args`. */
const PLACES_OF_OPTIONS: readonly Path[] = [
  ['_args', 0],
  ['userOptions'],
  ['rawOptions'],
  ['definitions'],
  ['options'],
  ['_options'],
  ['config'],
];

/** The paths, from a plugin, of what may be its options. The most likely is first. */
export function placesOfOptions(plugin: unknown): Path[] {
  return PLACES_OF_OPTIONS.filter((path) => isPlain(dig(plugin, path)));
}

export function keptOptions(plugin: unknown): Fields {
  const [place] = placesOfOptions(plugin);
  return place ? (dig(plugin, place) as Fields) : {};
}

/** The block of an entry that turns a deferred instance into a real one. */
export const CONSTRUCT = 'construct';

/** The block of an entry that says how code has changed a config after its log ended. */
export const AFTERWARDS = 'changed afterwards';

/** Appears in the `via` of an entry that takes a key away because the object around it was replaced. */
export const WIPED = 'wiped';
