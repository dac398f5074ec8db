// A plugin's class may have another name than its export, or none: vue-loader's `VueLoaderPlugin` is called `Plugin`.
import type { Draft } from '../../core/engine';
import { isFunction } from '../../core/values';
import { manifestOf, packageOf, requireFrom } from '../project';
import { isPlugin, pluginsFor } from './select';
import type { Selection } from './selector';

/** An export may be a getter that loads more, and fails. */
function attempt(read: () => unknown): unknown {
  try {
    return read();
  } catch {
    return undefined;
  }
}

/** A module's exports as a whole and one by one, or only the one of this name. */
function valuesIn(exports: unknown, name?: string): unknown[] {
  const fields = Object(exports) as Record<string, unknown>;
  const names = name === undefined ? Object.keys(fields) : Object.hasOwn(fields, name) ? [name] : [];
  return [...(name === undefined ? [exports] : []), ...names.map((each) => attempt(() => fields[each]))];
}

/** What the loaded modules export under this name, and what those of a package with this name export. */
function loadedAs(name: string): unknown[] {
  return Object.entries(require.cache).flatMap(([file, module]) =>
    valuesIn(module?.exports, packageOf(file) === name ? undefined : name),
  );
}

/** The cache does not tell a linked package by its name. Nor does it list what was imported, so an ES module is loaded. */
function installedAs(name: string, dir: string): unknown[] {
  const file = packageOf(name) && (attempt(() => requireFrom(dir).resolve(name)) as string | undefined);
  const mayBeLoaded =
    file && (file in require.cache || file.endsWith('.mjs') || manifestOf(name, dir)?.type === 'module');
  return mayBeLoaded ? valuesIn(attempt(() => requireFrom(dir)(file))) : [];
}

/**
 * If no plugin's class has the name that a selector gives, the selection gets the classes that the name means as a
 * package or an export. They are part of the entry, so a replay of the log looks nothing up.
 */
export function withPluginClasses(selection: Selection, config: Draft, dir: string): Selection {
  const { plugin: name } = selection.selector;
  if (typeof name !== 'string') return selection;
  const plugins = pluginsFor(config, selection);
  const isThere = (wanted: unknown): boolean => plugins.some(({ plugin }) => isPlugin(plugin, wanted));
  if (plugins.length === 0 || isThere(name)) return selection;
  for (const lookUp of [loadedAs, installedAs]) {
    const classes = [...new Set(lookUp(name, dir))].filter(
      (each) => isFunction(each) && each !== Object && each !== Function && attempt(() => isThere(each)),
    );
    if (classes.length > 0) return { ...selection, classes };
  }
  return selection;
}
