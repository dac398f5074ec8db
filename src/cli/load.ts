import { existsSync, realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, resolve } from 'node:path';
import { locateScript, webpkr } from '../dsl';
import {
  currentLogOf,
  didYouMean,
  errorAt,
  formatFile,
  isPlain,
  locate,
  NONE,
  Reducer,
  release,
  show,
  snapshot,
  toList,
  type Entry,
  type Fields,
  type Site,
} from '../engine';
import { blameOf, type Subject } from '../inspect';
import { mergeArguments } from '../merge';
import { hasPeer, projectOf, suspendValidation, type Project } from '../webpack';
import { envOf, UsageError, type Flags } from './call';
import { loadFile, settle } from './load-file';

export interface Loaded extends Subject {
  /** Its `name`, or else its place in the list, counted from 1. */
  name: string;
  file: string;
  log: readonly Entry[];
}

function siteIn(file: string): Site {
  return { source: { file, line: 1, column: 1 } };
}

/** A config with a log. A plain one gets a log of one entry. */
function logged(config: unknown, file: string): Fields {
  const site = siteIn(file);
  if (!isPlain(config)) throw errorAt(site, `${formatFile(file)} gives ${show(config, 40)}, not a config.`);
  if (currentLogOf(config, site)) return config;
  try {
    return release(
      new Reducer().addAll([{ block: 'config', spec: { $merge: snapshot(config) }, priority: NONE, via: NONE, site }]),
    );
  } catch (thrown) {
    throw locate(thrown, site);
  }
}

/** webpack-cli merges the configs that `extends` names under the one that names them. */
async function withBases(config: Fields, file: string, argv: Fields, chain: readonly string[]): Promise<Fields> {
  if (!config.extends) return config;
  const site = siteIn(file);
  const bases: Fields[] = [];
  for (const request of toList(config.extends).map(String)) {
    const base = existsSync(request) ? realpathSync(request) : createRequire(file).resolve(request);
    if (chain.includes(base)) throw errorAt(site, `${formatFile(base)} extends itself.`);
    for (const each of await loadFile(base, argv))
      bases.push(await withBases(logged(each, base), base, argv, [...chain, base]));
  }
  const merged = mergeArguments(
    [...bases, config].map((value, index) => ({ value, position: index + 1 })),
    { block: 'extends', site, manner: {} },
  );
  delete merged.extends;
  return merged;
}

async function configsByFile({ config: given }: Flags, argv: Fields): Promise<[string, unknown[]][]> {
  const usual = ['webpack.config', '.webpack/webpack.config', '.webpack/webpackfile', 'rspack.config'];
  const missing = given?.find((path) => !locateScript(resolve(path)));
  if (missing) throw new UsageError(`There is no config at ${missing}.`);
  const files = (given ?? usual).flatMap((path) => locateScript(resolve(path)) ?? []).slice(0, given ? undefined : 1);
  if (files.length > 0)
    return Promise.all(files.map(async (file) => [realpathSync(file), await loadFile(realpathSync(file), argv)]));
  const script = locateScript(resolve('webpkr'));
  if (!script)
    throw new UsageError(
      'This folder has no webpack.config.js and no ./webpkr script.',
      'Name a config with --config.',
    );
  return [[script, await settle(webpkr({ bundler: projectIn(script).bundler }), argv)]];
}

function projectIn(file: string): Project {
  const dir = dirname(file);
  const isRspack = /rspack\.config/.test(file) || (!hasPeer('webpack', dir) && hasPeer('@rspack/core', dir));
  return { dir, bundler: isRspack ? 'rspack' : 'webpack' };
}

function describe(config: Fields, project: Project, file: string, index: number, { mode }: Flags): Loaded {
  const log = [...currentLogOf(config, siteIn(file))!];
  if (mode && config.mode !== mode)
    log.push({ block: '--mode', spec: { mode: { $set: mode } }, priority: NONE, via: NONE });
  let blame: Loaded['blame'] | undefined;
  return {
    name: typeof config.name === 'string' ? config.name : String(index + 1),
    ...{ file, log, project, config: mode ? { ...config, mode } : config },
    get blame() {
      return (blame ??= blameOf(log));
    },
  };
}

/** Loads the configs that the flags name, as webpack-cli would. They see `mode` as `argv.mode`. */
export async function loadConfigs(flags: Flags, mode = flags.mode): Promise<Loaded[]> {
  if (flags['node-env'] !== undefined) process.env.NODE_ENV = flags['node-env'];
  suspendValidation();
  const { config, 'config-name': names, 'node-env': nodeEnv } = flags;
  const given = Object.entries({ mode, config, configName: names, nodeEnv, configNodeEnv: nodeEnv }).filter(
    ([, value]) => value !== undefined,
  );
  const argv = { ...Object.fromEntries(given), env: envOf(flags) };
  const all: Loaded[] = [];
  for (const [file, configs] of await configsByFile(flags, argv)) {
    for (const each of configs) {
      const own = logged(each, file);
      all.push(
        describe(await withBases(own, file, argv, [file]), projectOf(own) ?? projectIn(file), file, all.length, flags),
      );
    }
  }
  if (all.length === 0) throw errorAt(undefined, 'The config is an empty list.');
  const known = all.map(({ name }) => name);
  const unknown = names?.find((name) => !known.includes(name));
  if (unknown)
    throw new UsageError(
      `There is no config called ${unknown}.`,
      didYouMean(unknown, known) ?? `The configs are: ${known.join(', ')}.`,
    );
  return names ? all.filter(({ name }) => names.includes(name)) : all;
}
