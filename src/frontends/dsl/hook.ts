import { debuggerHooks, entryForConfig, remember } from '../../core/engine';
import type { Entry } from '../../core/log';
import { captureCallSite, errorAt, throughCall } from '../../core/source';
import {
  containersIn,
  copy,
  isFunction,
  isPlain,
  isPromise,
  own,
  snapshot,
  SpecError,
  toList,
  type Fields,
} from '../../core/values';
import { show } from '../../core/wording';
import { noteProject, type Project } from '../../webpack/project';
import { validate } from '../../webpack/schema';
import { evaluate } from './evaluate';
import { readArguments, type Options } from './options';
import type { Framework } from './request';
import type { Script } from './webpkr';

/** What a framework calls with its config. The result is written into that object, and that object is returned. */
export type Hook = <Config extends object>(config: Config, context?: unknown) => Config;

/** Next passes its webpack in the second argument, and Rsbuild its Rspack. NestJS passes its webpack itself. */
function bundlerOf(framework: Framework, config: Fields, options: Options): Omit<Project, 'dir'> {
  const carried = [framework.rspack, framework.webpack, framework].find((each) => isFunction(each?.DefinePlugin)) as
    Fields | undefined;
  const isRspack = carried ? 'rspackVersion' in carried : toList(config.plugins).some((plugin) => own(plugin, '_args'));
  return { bundler: options.bundler ?? (isRspack ? 'rspack' : 'webpack'), carried };
}

/** Runs the script on one config, and gives the function that writes the result into it. */
function prepare(config: unknown, framework: Framework, given: ReturnType<typeof readArguments>): () => void {
  const { site, options } = given;
  if (!isPlain(config))
    throw errorAt(
      site,
      `hook() got ${isPromise(config) ? 'a promise' : show(config, 40)} from the framework, not a config.`,
    );
  for (const watcher of debuggerHooks.hookWatchers) watcher.before?.(config);
  const base = entryForConfig('base', config, throughCall(site));
  const hook = { base, mode: config.mode, framework, project: bundlerOf(framework, config, options) };
  return evaluate({ ...given, cliArgs: {}, argv: {}, hook }, (reducer, project) => {
    const value = reducer.draft.read() as Fields;
    const changed = Reflect.ownKeys({ ...config, ...value }).filter(
      (key) => !Object.is(Reflect.get(config, key), Reflect.get(value, key)) || key in config !== key in value,
    );
    if (changed.length > 0 && !Object.isExtensible(config))
      throw new SpecError('hook() cannot write into this config, because it is frozen.');
    // The framework's own parts stay the very same objects, and the log keeps copies.
    const result = changed.length > 0 ? copy(value, undefined, containersIn(config)) : value;
    base.spec = snapshot(base.spec);
    if (changed.length > 0 && options.validate !== false) {
      const isScripts = (writer: Entry | undefined): boolean =>
        writer !== undefined && writer !== base && !descendsFrom(base, writer);
      validate(result, reducer, project, isScripts);
    }
    return () => {
      for (const key of changed) {
        if (key in result) Object.defineProperty(config, key, Object.getOwnPropertyDescriptor(result, key)!);
        else Reflect.deleteProperty(config, key);
      }
      noteProject(remember(config, reducer, snapshot(value)), project);
      for (const watcher of debuggerHooks.hookWatchers) watcher.after(config, site);
    };
  });
}

function descendsFrom({ children = [] }: Entry, entry: Entry): boolean {
  return children.some((child) => child === entry || descendsFrom(child, entry));
}

/** Changes a framework's config by the script `./webpkr`, or by the one that `options.config` names. */
export function hook(options?: Options): Hook;
/** Changes a framework's config by a script: a file, a folder with an index, or a closure. */
export function hook(script: string | Script, options?: Options): Hook;
export function hook(first?: unknown, second?: unknown): Hook {
  const given = readArguments('hook', first, second, captureCallSite(hook));
  return (config, context) => {
    // Nothing is written before the script has worked on every config.
    const writes = toList<unknown>(config).map((each) => prepare(each, (context ?? {}) as Framework, given));
    for (const write of writes) write();
    return config;
  };
}
