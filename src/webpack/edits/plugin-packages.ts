// A plugin's class may have another name than its export, or none: vue-loader's `VueLoaderPlugin` is called `Plugin`.
import { dirname } from 'node:path';
import type { Draft } from '../../core/engine';
import { attempt, isFunction } from '../../core/values';
import { manifestAbove, packageOf, requireFrom } from '../project';
import { isPlugin, pluginsFor } from './select';
import type { Selection } from './selector';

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

/** Where a package is looked for. */
export interface Home {
  dir: string;
  /** The file that an `import` of it would load. */
  imported(name: string): string;
}

/** The cache does not tell a linked package by its name. Nor does it list what was imported, so an ES module is loaded. */
function installedAs(name: string, { dir, imported }: Home): unknown[] {
  if (!packageOf(name)) return [];
  const load = requireFrom(dir);
  const files = new Set([load.resolve, imported].map((find) => attempt(() => find(name))));
  const mayBeLoaded = (file: string): boolean =>
    file in require.cache || file.endsWith('.mjs') || manifestAbove(dirname(file))?.manifest.type === 'module';
  return [...files].flatMap((file) => (file && mayBeLoaded(file) ? valuesIn(attempt(() => load(file))) : []));
}

/**
 * If no plugin's class has the name that a selector gives, the selection gets the classes that the name means as a
 * package or an export. They are part of the entry, so a replay of the log looks nothing up.
 */
export function withPluginClasses(selection: Selection, config: Draft, home: Home): Selection {
  const { plugin: name } = selection.selector;
  if (typeof name !== 'string') return selection;
  const plugins = pluginsFor(config, selection);
  const isThere = (wanted: unknown): boolean => plugins.some(({ plugin }) => isPlugin(plugin, wanted));
  if (plugins.length === 0 || isThere(name)) return selection;
  for (const lookUp of [loadedAs, installedAs]) {
    const classes = [...new Set(lookUp(name, home))].filter(
      (each) => isFunction(each) && each !== Object && each !== Function && attempt(() => isThere(each)),
    );
    if (classes.length > 0) return { ...selection, classes };
  }
  return selection;
}
