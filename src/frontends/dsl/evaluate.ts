import { resolve } from 'node:path';
import type { Reducer } from '../../core/engine';
import { readLines } from '../../core/lines';
import { NONE, type Entry } from '../../core/log';
import { errorAt, locate, somewhereIn, type Site } from '../../core/source';
import { isFunction, isObject, isPlain, type AnyFunction, type Fields } from '../../core/values';
import { show } from '../../core/wording';
import { CONFIG } from '../../webpack/options';
import { realDir, type Project } from '../../webpack/project';
import { findScript } from '../loading';
import { environmentBlock, normalizeEnvironment } from './blocks/environments';
import { runClosure, runInScope } from './closure';
import { compile } from './compile';
import { finish } from './finish';
import { withBlocksAsGlobals, withGlobals } from './globals';
import type { Options } from './options';
import { running, type Evaluation, type Scope } from './scope';
import { ScriptLoading } from './script-loading';

/** What a script's closure receives. */
export interface ScriptContext {
  projectDir: string;
  buildDir: string;
  /** The active environment, in lower case. */
  env: string | undefined;
  /** What webpack-cli made of `--env`. */
  cliArgs: Record<string, unknown>;
  /** In a hook, the second argument that the framework passed. Otherwise `{}`. */
  framework: Framework;
}

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- each framework passes an object of its own
export type Framework = Record<string, any>;

/** One call of the function that `webpkr()` returned. */
export interface Request {
  script: string | AnyFunction;
  options: Options;
  site: Site;
  cliArgs: Fields;
  mode: unknown;
  /** For a hook: the entry that holds the framework's config, and what else the framework has handed over. */
  hook?: { base: Entry; framework: Framework; project: Omit<Project, 'dir'> };
}

function environmentOf({ options, mode }: Request): string | undefined {
  const names = [options.env, process.env.NODE_ENV, mode].map(
    (name) => typeof name === 'string' && normalizeEnvironment(name),
  );
  return names.find(Boolean) || undefined;
}

function topScope(evaluation: Evaluation): Scope {
  return {
    evaluation,
    statements: [],
    root: CONFIG,
    path: NONE,
    shape: CONFIG,
    name: '',
    prefix: '',
    beside: undefined,
    priority: NONE,
    via: NONE,
    conditional: false,
    mode: 'add',
    prepending: false,
    replaced: undefined,
    caller: undefined,
  };
}

/** Runs a script's top level, and gives the closure that it exports, if any. */
function loadScript(script: string, scope: Scope): AnyFunction | undefined {
  const { project, loading } = scope.evaluation;
  const file = findScript(project.dir, script);
  try {
    const exported = runInScope(scope, () => {
      const exports = loading.files.run(file);
      return isObject(exports) && (exports.__esModule || 'default' in exports) ? exports.default : exports;
    });
    if (isFunction(exported)) return exported;
    if (!(isPlain(exported) || Array.isArray(exported)) || Object.keys(exported).length === 0) return undefined;
    if (scope.evaluation.calls > 0 && !Object.keys(exported).some((key) => CONFIG.props?.[key] !== undefined))
      return undefined;
    const line = readLines(file).findIndex((text) => /module\.exports\s*=|export\s+default/.test(text)) + 1;
    throw errorAt(
      { source: { file, line, column: 1 } },
      `The script exports ${show(exported, 40)}, which is not used.`,
      'A script calls blocks, or exports a closure. For a plain config, write extend({ ... }).',
    );
  } catch (thrown) {
    throw locate(thrown, somewhereIn(file));
  }
}

/** Runs a script, and gives what `conclude` makes of its finished log. */
export function evaluate<T>(request: Request, conclude: (reducer: Reducer, project: Project) => T): T {
  const { script, options, site, cliArgs, hook } = request;
  const framework = hook?.framework ?? {};
  const projectDir = realDir(options.projectDir);
  const buildDir = resolve(projectDir, options.buildDir ?? 'build');
  const env = environmentOf(request);
  const loading = new ScriptLoading(projectDir);
  // A package that asks as it loads may call blocks for other arguments.
  const askForArgs = (): Fields => {
    loading.noteUse();
    return cliArgs;
  };
  const globals = {
    projectDir,
    buildDir,
    srcDirs: { js: 'src', css: 'css', ...options.srcDirs },
    ext: {},
    cliArgs: askForArgs,
    framework,
    ...Object.fromEntries((options.environments ?? []).map((name) => [name, environmentBlock(name)])),
    ...options.blocks,
  };
  const evaluation: Evaluation = {
    project: { dir: projectDir, bundler: options.bundler ?? 'webpack', ...hook?.project },
    isHook: hook !== undefined,
    env,
    // A function in a spec may read these globals, and it runs again whenever the log is replayed.
    specContext: {
      commands: options.commands,
      around: (call) => (running.evaluation === evaluation ? call() : withGlobals(globals, call)),
    },
    calls: 0,
    entries: 0,
    checks: [],
    loading,
  };

  const run = (): ReturnType<typeof compile> => {
    const scope = topScope(evaluation);
    const closure = isFunction(script) ? script : loadScript(script, scope);
    const context = Object.defineProperty({ projectDir, buildDir, env, cliArgs }, 'framework', {
      value: framework,
      enumerable: hook !== undefined,
    });
    if (closure) runClosure(scope, () => closure(context));
    return compile(scope.statements, CONFIG, undefined, hook?.base);
  };

  const outer = { ...running };
  // An evaluation inside another takes as much stack as several closures, so it counts as several.
  Object.assign(running, { evaluation, scope: undefined, depth: outer.evaluation ? outer.depth + 4 : 0 });
  try {
    const reducer = withBlocksAsGlobals(() => withGlobals(globals, () => loading.during(run)));
    finish(reducer, {
      site,
      outputPath: options.buildDir === undefined ? undefined : buildDir,
      scriptFiles: hook && reducer.log.length === 1 ? [] : loading.fileNames,
    });
    for (const check of evaluation.checks) check();
    return conclude(reducer, evaluation.project);
  } catch (thrown) {
    throw locate(thrown, site);
  } finally {
    Object.assign(running, outer);
  }
}
