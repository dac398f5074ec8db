// What webpack-merge 5 took away, as it was in 4.2.2.
import { captureCallSite } from '../../core/source';
import { isPlain, own } from '../../core/values';
import { joinLists, joinObjects, type Strategies } from './customize';
import type { Merge } from './merge';
import { mergeValues, type MergeOptions } from './plan';
import { argumentsIn, fieldsOf, mergeArguments, type Argument } from './run';
import { unite, type Smart } from './smart-rules';

const VERSION_4: MergeOptions = { wrapsAsync: true };

function mergeFunction<Configuration>(block: string, options: MergeOptions): Merge<Configuration> {
  return function merge(...args: unknown[]): Configuration {
    const site = captureCallSite(merge);
    return mergeArguments(argumentsIn(args), { block, site, options }) as Configuration;
  };
}

function byStrategy(rules: Strategies): MergeOptions {
  return {
    ...VERSION_4,
    customizeArray: (a, b, key) => own(rules, key) && joinLists(a, b, own(rules, key)),
    customizeObject: (a, b, key) => joinObjects(a, b, own(rules, key), VERSION_4),
  };
}

function smartly(rules: Strategies): MergeOptions {
  const options = byStrategy(rules);
  return {
    ...options,
    customizeArray(a, b, key) {
      if (!/(^|\.)(rules|loaders|preLoaders|postLoaders)$/.test(key) || own(rules, key) === 'replace')
        return options.customizeArray!(a, b, key);
      const smart: Smart = {
        strategyFor: (list) => own(rules, `${key}.${list}`),
      };
      if (own(rules, key) !== 'prepend') return unite([], [...a, ...b], smart);
      const fresh: unknown[] = [];
      const known = unite(a, b, smart, fresh);
      return [...fresh, ...known];
    },
  };
}

type AnyMerge = <Configuration extends object>(...configurations: (Configuration | Configuration[])[]) => Configuration;

/** A `merge` that joins rules with the same conditions. */
export const smart = mergeFunction('merge.smart', smartly({})) as AnyMerge;

/** A `merge` with `prepend` or `replace` for the keys named. */
export function strategy(rules: Strategies = {}): AnyMerge {
  return mergeFunction('merge.strategy', byStrategy(rules)) as AnyMerge;
}

/** `smart` and `strategy` together. */
export function smartStrategy(rules: Strategies = {}): AnyMerge {
  return mergeFunction('merge.smartStrategy', smartly(rules)) as AnyMerge;
}

/** Merges objects of named configs, and gives the list of those configs. */
export function multiple<Configuration extends object>(...sets: Record<string, Configuration>[]): Configuration[] {
  const merging = { block: 'merge.multiple', site: captureCallSite(multiple), options: VERSION_4 };
  const named = new Map<string, Argument[]>();
  sets.forEach((set, index) => {
    const fields = Array.isArray(set) || !set ? { ...set } : fieldsOf({ value: set, position: index + 1 }, merging);
    for (const [name, value] of Object.entries(fields))
      named.set(name, [...(named.get(name) ?? []), { value, position: index + 1 }]);
  });
  const configs = Object.values(Object.fromEntries(named)).map((args) => {
    const values = args.map(({ value }) => value);
    if (values.every(isPlain)) return mergeArguments(args, merging);
    return values.reduce((a, b) => (b === undefined ? a : mergeValues(a, b, VERSION_4)));
  });
  return configs as Configuration[];
}
