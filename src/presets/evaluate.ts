import { resolve } from 'node:path';
import type { Configuration } from 'webpack';
import { blockOf, configOf, enclose, log, mergeSnippet, newRun, withOrigin, type Block } from '../blocks';
import {
  captureCallSite,
  currentLogOf,
  didYouMean,
  errorAt,
  isFunction,
  isPlain,
  locate,
  nest,
  Refusal,
  show,
  snapshot,
  toList,
  type Fields,
  type Path,
  type Site,
} from '../engine';
import { realDir, validate } from '../webpack';
import { Catalogue, parseCall, type Definition, type Paths } from './calls';
import { callsIn, checkedLayer, checkTarget, Expansion, OWN_KEYS, partsFor, type Layer } from './layers';
import { modernize } from './modernize';
import { readWebpackrc } from './read-file';
import * as stock from './stock';

export interface EvaluateOptions {
  /** The base of every relative path. Default: `process.cwd()`. */
  rootPath?: string | undefined;
  actions?: Definition | readonly Definition[] | undefined;
  formats?: Definition | readonly Definition[] | undefined;
  presets?: Definition | readonly Definition[] | undefined;
  /** An object, or the path of a file. Default: `.webpackrc`. */
  webpackrc?: string | object | undefined;
  target?: string | undefined;
}

const OPTIONS = ['rootPath', 'actions', 'formats', 'presets', 'webpackrc', 'target'];

function rootLayer(webpackrc: unknown, rootPath: string, site: Site): Layer {
  if (typeof webpackrc !== 'string') return checkedLayer(snapshot(webpackrc), () => site, [], 'The webpackrc');
  const { value, siteOf } = readWebpackrc(resolve(rootPath, webpackrc));
  return checkedLayer(value, siteOf, [], 'The webpackrc');
}

/** Later layers replace the paths of earlier ones, name by name. */
function pathsOf(layers: readonly Layer[], rootPath: string): Paths {
  const entries = layers.flatMap(({ fields, siteOf }) =>
    Object.entries(fields.paths ?? {}).map(([name, given]) => {
      const list = toList<unknown>(given);
      if (!list.every((path) => typeof path === 'string')) {
        throw errorAt(siteOf(['paths', name]), `paths.${name} is ${show(given, 40)}, not a path or a list of paths.`);
      }
      const absolute = list.map((path) => resolve(rootPath, path));
      return [name, Array.isArray(given) ? absolute : absolute[0]];
    }),
  );
  return Object.fromEntries(entries);
}

/** A block whose entries stand under `via`, all at one line. */
function at(site: Site, via: readonly string[], name: string, block: Block): Block {
  const inner = via.reduceRight((each, label) => enclose([each], { label }), withOrigin({ name, site }, block));
  return withOrigin({ name, site }, enclose([inner], { answers: true }));
}

function merging(fragment: unknown, rootPath: string): Block {
  // A config that has a log is for webpack 5 already, and keeps its lines.
  const ready = !isPlain(fragment) || currentLogOf(fragment, undefined);
  return blockOf((run) => mergeSnippet(run, ready ? fragment : modernize(fragment, rootPath)));
}

/** Each single value and each item of a list, since each has a line of its own. */
function leaves(value: unknown, path: Path, whole: boolean): { path: Path; fragment: unknown }[] {
  const keys = path.filter((key) => typeof key === 'string');
  if (Array.isArray(value) && value.length > 0)
    return value.map((item, index) => ({ path: [...path, index], fragment: nest(keys, [item]) }));
  if (!isPlain(value) || whole || Object.keys(value).length === 0) return [{ path, fragment: nest(keys, value) }];
  // What `modernize` has to see in one piece.
  return Object.keys(value).flatMap((key) =>
    leaves(value[key], [...path, key], path.length > 8 || (path[0] === 'devServer' && path.length === 1)),
  );
}

function blocksOf(
  layer: Layer,
  catalogues: Record<string, Catalogue>,
  rootPath: string,
  presetNamesEntries: boolean,
): Block[] {
  const called = Object.entries(catalogues).flatMap(([key, catalogue]) =>
    callsIn(layer, key).map(({ text, site }) => {
      try {
        const call = parseCall(text);
        const made = catalogue.call(call);
        return isFunction(made)
          ? at(site, [...layer.via, call.name], call.name, enclose([made as Block], {}))
          : at(site, layer.via, call.name, merging(made, rootPath));
      } catch (thrown) {
        throw locate(thrown, site);
      }
    }),
  );
  const options = Object.keys(layer.fields).filter((key) => !OWN_KEYS.includes(key) && key !== '$schema');
  const given = options
    .flatMap((key) => leaves(layer.fields[key], [key], false))
    .map(({ path, fragment }) => {
      // A preset's entries are additions, so an entry without a name stands beside them and does not replace them.
      const { entry } = fragment as Fields;
      const beside = presetNamesEntries && entry !== undefined && !isPlain(entry) && !isFunction(entry);
      return at(
        layer.siteOf(path),
        layer.via,
        path.filter((key) => typeof key === 'string').join('.'),
        merging(beside ? { entry: { main: entry } } : fragment, rootPath),
      );
    });
  return [...called, ...given];
}

/** Makes the webpack config of one target from a `.webpackrc`. The fragments are merged in last. */
export function evaluate(
  options: EvaluateOptions,
  ...fragments: (Configuration | false | null | undefined)[]
): Configuration {
  const site = captureCallSite(evaluate);
  try {
    if (!isPlain(options)) throw new Refusal(`evaluate() takes an object of options, not ${show(options, 40)}.`);
    const unknown = Object.keys(options).find((key) => !OPTIONS.includes(key));
    if (unknown)
      throw new Refusal(`evaluate() has no option called ${unknown}.`, { hint: didYouMean(unknown, OPTIONS) });
    const {
      actions = stock.actions,
      formats = stock.formats,
      presets = stock.presets,
      webpackrc = '.webpackrc',
    } = options as EvaluateOptions;
    const rootPath = realDir((options as EvaluateOptions).rootPath);
    const target = options.target === undefined ? undefined : String(options.target).trim();

    const root = rootLayer(webpackrc, rootPath, site);
    const ownPaths = pathsOf([root, ...partsFor(root, 'common', target), ...partsFor(root, 'env', target)], rootPath);
    const expansion = new Expansion(new Catalogue('preset', presets, ownPaths), target);
    const layers = expansion.layersOf(root);
    checkTarget(target, root, expansion.all);

    const paths = pathsOf(layers, rootPath);
    const catalogues = {
      formats: new Catalogue('format', formats, paths),
      actions: new Catalogue('action', actions, paths),
    };
    const presetNamesEntries = layers.some(({ via, fields }) => via.length > 0 && isPlain(fields.entry));
    const run = {
      ...newRun({ name: 'evaluate', site }),
      project: { dir: rootPath, bundler: 'webpack' as const },
      homes: [rootPath],
    };
    // Without a mode, webpack 5 would minify every target.
    log(run, {
      context: { $set: rootPath },
      mode: { $set: 'none' },
      module: { rules: { $push: [] } },
      plugins: { $push: [] },
    });
    const config = configOf(
      [
        ...layers.flatMap((layer) => blocksOf(layer, catalogues, rootPath, presetNamesEntries)),
        ...fragments
          .flat()
          .map((fragment, index) => at(site, [`fragment ${index + 1}`], 'evaluate', merging(fragment, rootPath))),
      ],
      run,
    );
    if (typeof webpackrc === 'string')
      validate(config as Fields, run.reducer, run.project, resolve(rootPath, webpackrc));
    return config;
  } catch (thrown) {
    throw locate(thrown, site);
  }
}
