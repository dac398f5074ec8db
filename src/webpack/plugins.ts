import {
  argumentsOf,
  copy,
  defer,
  errorAt,
  isDeferred,
  isFunction,
  isObject,
  messageOf,
  nameOf,
  NONE,
  nest,
  noteArguments,
  Refusal,
  sourceOf,
  WebpkrError,
  type Constructor,
  type Deferred,
  type Draft,
  type Path,
  type Reducer,
  type Site,
} from '../engine';
import { loadPackage } from './project';

const LISTS = [['plugins'], ['optimization', 'minimizer']];

// A symbol survives every copy of the config, and stays out of printed and saved logs.
const SITE = Symbol('site');

export function pluginsOf(config: Draft): { plugin: unknown; path: Path }[] {
  const found = [];
  for (const path of LISTS) {
    const list = path.reduce((draft, key) => draft.peek(key), config).read();
    if (!Array.isArray(list)) continue;
    for (const [index, plugin] of list.entries()) if (plugin) found.push({ plugin, path: [...path, index] });
  }
  return found;
}

/** Tells a plugin's class from a plugin that is a plain function. */
export function isPluginClass(value: unknown): value is Constructor {
  return isFunction(value) && (typeof value.prototype?.apply === 'function' || /^class\b/.test(String(value)));
}

/** The plugin class that a package of the project exports. */
export function loadPluginClass(request: string, dirs: readonly string[]): Constructor {
  const exported = loadPackage(request, dirs);
  if (isPluginClass(exported)) return exported;
  const exports = isObject(exported) || isFunction(exported) ? (exported as Record<string, unknown>) : {};
  if (isPluginClass(exports.default)) return exports.default;
  const classes = Object.keys(exports).filter((name) => name.endsWith('Plugin') && isPluginClass(exports[name]));
  if (classes.length === 1) return exports[classes[0]!] as Constructor;
  throw new Refusal(`'${request}' exports ${classes.length > 0 ? 'several plugin classes' : 'no plugin class'}.`, {
    hint: `Pass the class: plugin(require('${request}').${classes[0] ?? 'TheClass'}, options)`,
  });
}

/** A plugin that is constructed when the log has been applied, so that its options can still be edited. */
export function deferPlugin(type: Constructor, args: readonly unknown[], site: Site | undefined): Deferred {
  return Object.assign(defer(type, args), { [SITE]: site });
}

function siteOf(plugin: Deferred): Site | undefined {
  return (plugin as { [SITE]?: Site })[SITE];
}

export function construct(plugin: Deferred): object {
  const args = argumentsOf(plugin)!;
  if (!isFunction(plugin.$new)) throw errorAt(siteOf(plugin), `${nameOf(plugin)} is known only by its name.`);
  try {
    const instance = new (plugin.$new as Constructor)(...copy(args));
    noteArguments(instance, args);
    return instance;
  } catch (cause) {
    throw new WebpkrError(`new ${nameOf(plugin)}() failed: ${messageOf(cause)}`, {
      source: sourceOf(siteOf(plugin)),
      cause,
    });
  }
}

/** The finishing step that gives webpack instances. Each is an entry, at the line that asked for the plugin. */
export function constructPlugins(reducer: Reducer): void {
  for (const { plugin, path } of pluginsOf(reducer.draft)) {
    if (!isDeferred(plugin)) continue;
    const spec = nest(path, { $set: construct(plugin) });
    reducer.add({ block: 'construct', spec, priority: ['last'], via: NONE, site: siteOf(plugin) });
  }
}
