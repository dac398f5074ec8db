import { debuggerHooks, Draft, type Reducer } from '../../core/engine';
import { NONE } from '../../core/log';
import { errorAt, linesAt, WebpkrError, type Site } from '../../core/source';
import {
  argumentsOf,
  CONSTRUCT,
  copyGraph,
  defer,
  equal,
  isDeferred,
  isFunction,
  isObject,
  keepHidden,
  keptOptions,
  MAX_DEPTH,
  messageOf,
  nameOf,
  nest,
  noteArguments,
  noteChanged,
  SpecError,
  stateOf,
  withOriginals,
  type AnyFunction,
  type Constructor,
  type Deferred,
  type Fields,
  type Path,
} from '../../core/values';
import { loadPackage, noteBundlersOwn, type Bundler } from '../project';

const LISTS = [['plugins'], ['optimization', 'minimizer']];

const RESOLVER_LISTS = [
  ['resolve', 'plugins'],
  ['resolveLoader', 'plugins'],
];

// A hidden property survives every copy of the config, and stays out of printed and saved logs.
const ORIGIN = Symbol('origin');

/** The line that asked for a deferred plugin, and the instance whose place it takes. */
interface Origin {
  site: Site | undefined;
  replaces: object | undefined;
  /** Throws if the new instance has lost something of that one. */
  verify: ((instance: object) => void) | undefined;
}

/** Leads from the log's copy of an option to the user's own object. */
const usersOwn = new WeakMap<object, unknown>();

const asConstructed = new WeakMap<object, Fields>();

export function pluginsOf(config: Draft, lists: readonly Path[] = LISTS): { plugin: unknown; path: Path }[] {
  const found = [];
  for (const path of lists) {
    const list = path.reduce((draft, key) => draft.peek(key), config).read();
    if (!Array.isArray(list)) continue;
    for (const [index, plugin] of list.entries()) if (plugin) found.push({ plugin, path: [...path, index] });
  }
  return found;
}

/** Tells a plugin's class from a plugin that is a plain function. */
export function isPluginClass(value: unknown): value is Constructor {
  return (
    isFunction(value) &&
    (typeof value.prototype?.apply === 'function' ||
      Object.getOwnPropertyDescriptor(value, 'prototype')?.writable === false)
  );
}

/** The plugin class that a package of the project exports. */
export function loadPluginClass(request: string, dirs: readonly string[]): Constructor {
  const exported = loadPackage(request, dirs);
  if (isPluginClass(exported)) return exported;
  const exports = isObject(exported) || isFunction(exported) ? (exported as Record<string, unknown>) : {};
  if (isPluginClass(exports.default)) return exports.default;
  const classes = Object.keys(exports).filter((name) => name.endsWith('Plugin') && isPluginClass(exports[name]));
  if (classes.length === 1) return exports[classes[0]!] as Constructor;
  throw new SpecError(`'${request}' exports ${classes.length > 0 ? 'several plugin classes' : 'no plugin class'}.`, {
    hint: `Pass the class: plugin(require('${request}').${classes[0] ?? 'TheClass'}, options)`,
  });
}

/**
 * The class of one of the bundler's own plugins, whose instances work in any copy of the bundler: one of another copy
 * would break the build. Without a `type`, there is only the compiler's to go by.
 */
export function forAnyCompiler(bundler: Bundler, name: string, type?: Constructor): Constructor {
  const standIn = class {
    constructor(readonly definitions: unknown) {}
  };
  const base = type ?? (Object.defineProperty(standIn, 'name', { value: name }) as Constructor);
  function apply(this: object, compiler: { webpack?: Record<string, Constructor> }): void {
    const theirs = compiler.webpack?.[name] ?? base;
    const plugin = this instanceof theirs ? this : new theirs(keptOptions(this));
    (theirs.prototype as { apply: AnyFunction }).apply.call(plugin, compiler);
  }
  const made = new Proxy(base, {
    construct: (target, args) =>
      Object.defineProperty(new target(...args), 'apply', { value: apply, writable: true, configurable: true }),
  });
  for (const each of [made, base]) noteBundlersOwn(each, bundler, name);
  return made;
}

/** A plugin that is constructed when the log has been applied, so that its options can still be edited. */
export function deferPlugin(
  type: Constructor,
  args: readonly unknown[],
  site: Site | undefined,
  replaces?: object,
  verify?: Origin['verify'],
): Deferred {
  const copies = new Map<unknown, object>();
  const deferred = defer(type, copyGraph(args, copies, MAX_DEPTH));
  for (const [original, made] of copies) usersOwn.set(made, original);
  return Object.defineProperty(deferred, ORIGIN, { value: { site, replaces, verify } satisfies Origin });
}

function originOf(plugin: Deferred): Partial<Origin> {
  return (plugin as { [ORIGIN]?: Origin })[ORIGIN] ?? {};
}

function siteOf(plugin: Deferred): Site | undefined {
  return originOf(plugin).site;
}

/** The parts of the options that no edit has touched are the user's own objects, as with `new`. */
export function construct(plugin: Deferred): object {
  const args = argumentsOf(plugin)!;
  if (!isFunction(plugin.$new)) throw errorAt(siteOf(plugin), `${nameOf(plugin)} is known only by its name.`);
  let instance: object;
  try {
    instance = new (plugin.$new as Constructor)(...withOriginals(args, (part) => usersOwn.get(part)));
  } catch (cause) {
    throw new WebpkrError(`new ${nameOf(plugin)}() failed: ${messageOf(cause)}`, {
      ...linesAt(siteOf(plugin)),
      cause,
    });
  }
  noteArguments(instance, args);
  if (debuggerHooks.isAttached) asConstructed.set(instance, stateOf(instance));
  originOf(plugin).verify?.(instance);
  return keepHidden(originOf(plugin).replaces ?? {}, instance);
}

/** For a config that no compiler has had yet: notes the plugins whose arguments are no longer all there is to them. */
export function noteChangedPlugins(config: Fields): void {
  for (const { plugin } of pluginsOf(new Draft(config))) {
    const fields = asConstructed.get(plugin as object);
    if (fields && !equal(fields, stateOf(plugin as object))) noteChanged(plugin as object);
  }
}

/** The finishing step that gives webpack instances. Each is an entry, at the line that asked for the plugin. */
export function constructPlugins(reducer: Reducer): void {
  for (const { plugin, path } of pluginsOf(reducer.draft, [...LISTS, ...RESOLVER_LISTS])) {
    if (!isDeferred(plugin)) continue;
    const spec = nest(path, { $set: construct(plugin) });
    reducer.add({ block: CONSTRUCT, spec, priority: ['last'], via: NONE, site: siteOf(plugin) });
  }
}
