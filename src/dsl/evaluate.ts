import { resolve } from 'node:path';
import {
  isFunction,
  isObject,
  isPlain,
  locate,
  NONE,
  Refusal,
  release,
  show,
  type AnyFunction,
  type Fields,
  type Site,
} from '../engine';
import { CONFIG, noteProject, realDir, validate } from '../webpack';
import { environmentBlock, normalizeEnvironment } from './blocks/environments';
import { runClosure, runInScope } from './closure';
import { compile } from './compile';
import { finish } from './finish';
import { withBlocksAsGlobals, withGlobals } from './install-globals';
import { findScript } from './loading/find-script';
import { ScriptModules } from './loading/script-modules';
import type { Options } from './options';
import { running, type Evaluation, type Scope } from './scope';

/** What a script's closure receives. */
export interface ScriptContext {
  projectDir: string;
  buildDir: string;
  /** The active environment, in lower case. */
  env: string | undefined;
  /** What webpack-cli made of `--env`. */
  cliArgs: Record<string, unknown>;
}

/** One call of the function that `webpkr()` returned. */
export interface Request {
  script: string | AnyFunction;
  options: Options;
  site: Site;
  cliArgs: Fields;
  mode: unknown;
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
function loadScript(file: string, scope: Scope, modules: ScriptModules): AnyFunction | undefined {
  try {
    const exported = runInScope(scope, () => {
      const exports = modules.load(file);
      return isObject(exports) && (exports.__esModule || 'default' in exports) ? exports.default : exports;
    });
    if (isFunction(exported)) return exported;
    if (!(isPlain(exported) || Array.isArray(exported)) || Object.keys(exported).length === 0) return undefined;
    if (scope.evaluation.calls > 0 && !Object.keys(exported).some((key) => CONFIG.props?.[key] !== undefined))
      return undefined;
    throw new Refusal(`The script exports ${show(exported, 40)}, which is not used.`, {
      hint: 'A script calls blocks, or exports a closure. For a plain config, write extend({ ... }).',
    });
  } catch (thrown) {
    throw locate(thrown, { source: { file, line: 1, column: 1 } });
  }
}

export function evaluate(request: Request): Fields {
  const { script, options, site, cliArgs } = request;
  const projectDir = realDir(options.projectDir);
  const buildDir = resolve(projectDir, options.buildDir ?? 'build');
  const env = environmentOf(request);
  // A package that asks as it loads may call blocks for other arguments.
  const askForArgs = (): Fields => {
    modules.noteUse();
    return cliArgs;
  };
  const globals = {
    ...{
      projectDir,
      buildDir,
      srcDirs: { js: 'src', css: 'css', ...options.srcDirs },
      ext: {},
      cliArgs: askForArgs,
    },
    ...Object.fromEntries((options.environments ?? []).map((name) => [name, environmentBlock(name)])),
    ...options.blocks,
  };
  const evaluation: Evaluation = {
    project: { dir: projectDir, bundler: options.bundler ?? 'webpack' },
    env,
    // A function in a spec may read these globals, and it runs again whenever the log is replayed.
    setting: {
      commands: options.commands,
      around: (call) => (running.evaluation === evaluation ? call() : withGlobals(globals, call)),
    },
    calls: 0,
    entries: 0,
    checks: [],
  };
  const modules = new ScriptModules(projectDir, evaluation);

  const run = (): ReturnType<typeof compile> => {
    const scope = topScope(evaluation);
    const closure = isFunction(script) ? script : loadScript(findScript(projectDir, script), scope, modules);
    if (closure) runClosure(scope, () => closure({ projectDir, buildDir, env, cliArgs } satisfies ScriptContext));
    return compile(scope.statements, CONFIG);
  };

  const outer = { ...running };
  // An evaluation inside another takes as much stack as several closures, so it counts as several.
  Object.assign(running, { evaluation, scope: undefined, depth: outer.evaluation ? outer.depth + 4 : 0 });
  try {
    const reducer = withBlocksAsGlobals(() => withGlobals(globals, () => modules.watch(run)));
    finish(reducer, {
      site,
      outputPath: options.buildDir === undefined ? undefined : buildDir,
      scriptFiles: [...modules.files],
    });
    for (const check of evaluation.checks) check();
    const config = release(reducer);
    noteProject(config, evaluation.project);
    if (options.validate !== false) validate(config, reducer, evaluation.project);
    return config;
  } catch (thrown) {
    throw locate(thrown, site);
  } finally {
    Object.assign(running, outer);
  }
}
