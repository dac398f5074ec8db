// The one way in which the debugger makes a compiler: by the project's own bundler, under the guard.
import type { Compiler } from 'webpack';
import {
  containersIn,
  copy,
  equal,
  fieldsOf,
  isFunction,
  isObject,
  type AnyFunction,
  type Fields,
} from '../../core/values';
import { loadBundler, type Project } from '../../webpack/project';
import { modeOf } from '../inspect';
import { wrapFunction } from './children';
import { heldBack, startGuard } from './guard';

/** The hooks that fire while a compiler is made. A plugin may wait for one to change the options. */
const SETUP_HOOKS = 'validate environment afterEnvironment entryOption afterPlugins afterResolvers initialize'.split(
  ' ',
);

/** What one plugin did at one time. `index` is its place in the config, or that of the plugin which added it. */
export interface Step {
  plugin: unknown;
  index: number;
  /** The compiler's options on both sides, if it changed them. */
  change?: [before: Fields, after: Fields];
  failure?: { thrown: unknown };
  heldBack: string[];
  /** The schema and the options that it has had the compiler validate. */
  validated?: unknown[];
}

export interface Made {
  compiler: Compiler;
  steps: Step[];
  /** Puts the plugins' own fields back, so that they can be shown or applied again. The compiler is of no use then. */
  release(): void;
}

interface Tap {
  name: string;
  fn: AnyFunction;
}

/** The functions that wait for a hook. Rspack's hooks have them under the same name. */
export function tapsOf(compiler: Compiler, hook: string): Tap[] {
  return (compiler.hooks as unknown as Record<string, { taps?: Tap[] } | undefined>)[hook]?.taps ?? [];
}

function keepFields(plugins: readonly unknown[]): () => void {
  const holders = plugins.filter(isObject).flatMap((plugin) => [plugin, ...containersIn(fieldsOf(plugin))]);
  const kept = holders.map((holder) => [holder, Object.getOwnPropertyDescriptors(holder)] as const);
  return () => {
    for (const [holder, fields] of kept) {
      for (const key of Object.keys(holder)) if (!Object.hasOwn(fields, key)) Reflect.deleteProperty(holder, key);
      for (const [key, field] of Object.entries(fields)) Reflect.defineProperty(holder, key, field);
    }
  };
}

/** Applies the plugins as the bundler would, but one by one, to see what each does. One that throws stops no other. */
function applyEach(compiler: Compiler, plugins: unknown[], steps: Step[]): void {
  const options = (): Fields => compiler.options as unknown as Fields;
  let last: Fields | undefined;
  let current: Step | undefined;
  wrapFunction(compiler, 'validate', (validate, self, args) => {
    if (current) current.validated = args;
    return validate.apply(self, args);
  });
  function watch(plugin: unknown, index: number, work: () => unknown): unknown {
    const before = last && equal(last, options()) ? last : copy(options());
    const step: Step = { plugin, index, heldBack: [] };
    const held = heldBack.length;
    current = step;
    try {
      return work();
    } catch (thrown) {
      step.failure = { thrown };
      return undefined;
    } finally {
      last = equal(before, options()) ? before : copy(options());
      steps.push({ ...step, heldBack: heldBack.slice(held), ...(last !== before && { change: [before, last] }) });
    }
  }

  const allTaps = (): Tap[] => SETUP_HOOKS.flatMap((hook) => tapsOf(compiler, hook));
  const watched = new Set(allTaps());
  const given = [...plugins];
  const adders = new Map<unknown, number>();
  options().plugins = plugins;
  for (const plugin of plugins) {
    if (!plugin) continue;
    const index = adders.get(plugin) ?? given.indexOf(plugin);
    watch(plugin, index, () =>
      isFunction(plugin) ? plugin.call(compiler, compiler) : (plugin as { apply: AnyFunction }).apply(compiler),
    );
    for (const added of plugins) if (!given.includes(added) && !adders.has(added)) adders.set(added, index);
    for (const tap of allTaps().filter((each) => !watched.has(each))) {
      const { fn } = tap;
      watched.add(tap);
      tap.fn = (...args) => watch(plugin, index, () => fn(...args));
    }
  }
}

let isMaking = false;

/** Whether a call of the bundler is the debugger's own, and not a tool's. */
export function isMakingCompiler(): boolean {
  return isMaking;
}

/** `adjust` runs after the plugins, and before the defaults. This throws what the bundler has against the config. */
export function makeCompiler(config: Fields, project: Project, adjust?: (compiler: Compiler) => void): Made {
  const bundler = loadBundler(project) as unknown as (config: Fields) => Compiler;
  startGuard();
  const plugins = Array.isArray(config.plugins) ? [...(config.plugins as unknown[])] : [];
  const steps: Step[] = [];
  const release = keepFields(plugins);
  const apply = (compiler: Compiler): void => {
    applyEach(compiler, plugins, steps);
    adjust?.(compiler);
  };
  isMaking = true;
  try {
    const compiler = bundler({ ...copy(config), mode: modeOf(config), watch: false, plugins: [{ apply }] });
    return { compiler, steps, release };
  } catch (thrown) {
    release();
    throw thrown;
  } finally {
    isMaking = false;
  }
}
