// What the feature blocks and the setters are made of.
import type { RuleSetRule } from 'webpack';
import { copy, isPlain, nest, snapshot, SpecError, type Constructor, type Fields, type Path } from '../../core/values';
import { show } from '../../core/wording';
import { construct, deferPlugin, loadPluginClass } from '../../webpack/options';
import { mergeValues } from '../merge';
import type { Block, Context, Run } from './protocol';
import { log, logged, siteOf } from './steps';
import { addRule } from './util';

export type Options = Readonly<Record<string, unknown>>;

export function blockOf(step: (run: Run, context: Context) => void): Block {
  return (context) => logged((run) => step(run, context));
}

export function checkedOptions(block: string, options: unknown = {}): Fields {
  if (isPlain(options)) return snapshot(options);
  throw new SpecError(`${block}() takes an object of options, not ${show(options, 40)}.`);
}

export interface LoaderUse {
  loader: string;
  options: Options;
  /** The packages that must be installed beside it. */
  peers?: readonly string[];
}

/** Adds loaders for the files of the `match()` around the block, or else for those that `defaults` takes. */
export function addLoaders(run: Run, context: Context, defaults: RuleSetRule, uses: readonly LoaderUse[]): void {
  for (const { loader, peers = [] } of uses) {
    run.loaders.set(loader, {
      packages: [loader, ...peers, ...(run.loaders.get(loader)?.packages ?? [])],
      site: siteOf(run),
    });
  }
  addRule(run, { ...defaults, use: uses.map(({ loader, options }) => ({ loader, options })), ...context.match });
}

export function addPlugin(
  run: Run,
  plugin: string | Constructor,
  args: readonly unknown[],
  list: Path = ['plugins'],
): void {
  const type = typeof plugin === 'string' ? loadPluginClass(plugin, run.homes) : plugin;
  const deferred = deferPlugin(type, copy(args), siteOf(run));
  log(run, nest(list, { $push: [run.defers ? deferred : construct(deferred)] }));
}

/** For each old option: the dotted path of its successor, or a function that gives the new options. */
export type Successors = Readonly<Record<string, string | ((value: unknown) => Options)>>;

/** Options in today's spelling. */
export function translate(options: Options, successors: Successors): Fields {
  const entries = Object.entries(options).filter(([, value]) => value !== undefined);
  const isOld = ([key]: [string, unknown]): boolean => Object.hasOwn(successors, key);
  return entries.filter(isOld).reduce<Fields>(
    (all, [key, value]) => {
      const successor = successors[key]!;
      return mergeValues(
        all,
        typeof successor === 'string' ? nest(successor.split('.'), value) : successor(value),
      ) as Fields;
    },
    Object.fromEntries(entries.filter((entry) => !isOld(entry))),
  );
}
