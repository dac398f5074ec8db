import { dirname } from 'node:path';
import type { Configuration } from 'webpack';
import { release, type Reducer } from '../../core/engine';
import type { Priority } from '../../core/log';
import { captureCallSite, locate, sourceOf, type Site } from '../../core/source';
import { isInstalled, noteProject, notInstalled, type Project } from '../../webpack/project';
import { allRules, loadersOf, requestOf } from '../../webpack/rules';
import { applyBlocks, checkBlocks } from './apply';
import { createContext } from './context';
import { runHooks } from './hooks';
import type { Block, Run } from './protocol';
import { log, newRun } from './steps';
import { USUAL_EXTENSIONS } from './util';

/** Finds the loaders of feature blocks that webpack would not find. Those that have been taken out again are fine. */
function checkLoaders({ reducer: { draft }, loaders, homes }: Run): void {
  if (loaders.size === 0 || !draft.peek('resolveLoader').isMissing) return;
  const dirs = [...homes, draft.peek('context').read()].filter((dir) => typeof dir === 'string');
  const used = allRules(draft.peek('module').read(), []).flatMap(({ rule }) =>
    loadersOf(rule).map(({ loader }) => requestOf(loader)),
  );
  const needs = [...loaders].filter(([loader]) => used.includes(loader)).map(([, need]) => need);
  const missing = needs.flatMap(({ packages, site }) =>
    packages.filter((name) => !isInstalled(name, dirs)).map((name) => ({ name, site })),
  );
  if (missing.length > 0) throw locate(notInstalled([...new Set(missing.map(({ name }) => name))]), missing[0]!.site);
}

function runAll(list: readonly Block[], run: Run): void {
  const context = createContext(run);
  runHooks('pre', list, context, run);
  applyBlocks(list, context, run);
  runHooks('post', list, context, run);
}

/** Runs blocks to a finished config. */
export function configOf(list: readonly Block[], run: Run): Configuration {
  runAll(list, run);
  checkLoaders(run);
  const config = release(run.reducer);
  noteProject(config, run.project);
  return config;
}

export interface InScript {
  project: Project;
  env(): string | undefined;
  priority: Priority;
  via: readonly string[];
  site: Site;
  caller: Site | undefined;
}

/** Runs blocks in the middle of a script's log. It gives the check to make when the script's config is finished. */
export function runBlocks(list: readonly Block[], reducer: Reducer, { site, env, ...script }: InScript): () => void {
  const run = {
    ...newRun({ name: 'blocks', site }),
    ...script,
    reducer,
    env: () => env() ?? 'development',
    homes: [script.project.dir],
    defers: true,
  };
  // Published blocks count on these two lists.
  log(run, { module: { rules: { $push: [] } }, plugins: { $push: [] } });
  runAll(list, run);
  return () => checkLoaders(run);
}

/** Makes a webpack config from blocks. */
export function createConfig(blocks: readonly Block[]): Configuration {
  const site = captureCallSite(createConfig);
  try {
    const run = newRun({ name: 'createConfig', site });
    const file = sourceOf(site)?.file;
    if (file) run.homes = [...run.homes, dirname(file)];
    log(run, {
      resolve: { extensions: { $push: USUAL_EXTENSIONS } },
      stats: { $set: { children: false, chunks: false, modules: false, reasons: false } },
      module: { rules: { $push: [] } },
      plugins: { $push: [] },
    });
    return configOf(checkBlocks('createConfig', blocks), run);
  } catch (thrown) {
    throw locate(thrown, site);
  }
}
