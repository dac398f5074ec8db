import { resolve } from 'node:path';
import type { Configuration } from 'webpack';
import { captureCallSite, errorAt, lineOf, locate, type Site } from '../../core/source';
import { isPlain, snapshot, SpecError, toList, type Fields } from '../../core/values';
import { didYouMean, show } from '../../core/wording';
import { realDir } from '../../webpack/project';
import { validate } from '../../webpack/schema';
import { configOf, log, newRun } from '../blocks';
import { Catalogue, type Definition, type Paths } from './calls';
import { at, blocksOf, merging } from './layer-blocks';
import { checkedLayer, checkTarget, Expansion, partsFor, type Layer } from './layers';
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

/** Makes the webpack config of one target from a `.webpackrc`. The fragments are merged in last. */
export function evaluate(
  options: EvaluateOptions,
  ...fragments: (Configuration | false | null | undefined)[]
): Configuration {
  const site = captureCallSite(evaluate);
  try {
    if (!isPlain(options)) throw new SpecError(`evaluate() takes an object of options, not ${show(options, 40)}.`);
    const unknown = Object.keys(options).find((key) => !OPTIONS.includes(key));
    if (unknown)
      throw new SpecError(`evaluate() has no option called ${unknown}.`, { hint: didYouMean(unknown, OPTIONS) });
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
      validate(
        config as Fields,
        run.reducer,
        run.project,
        (writer) => lineOf(writer)?.file === resolve(rootPath, webpackrc),
      );
    return config;
  } catch (thrown) {
    throw locate(thrown, site);
  }
}
