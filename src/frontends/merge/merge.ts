import { captureCallSite, type Site } from '../../core/source';
import { isFunction, isObject } from '../../core/values';
import type { ICustomizeOptions, MergeOptions } from './plan';
import { argumentsIn, mergeArguments, typeError } from './run';

export type Merge<Configuration> = (
  firstConfiguration: Configuration | Configuration[],
  ...configurations: Configuration[]
) => Configuration;

/** A function that merges as webpack-merge 6 does. */
export function mergeFunction<Configuration>(
  block: string,
  optionsAt: (site: Site) => MergeOptions,
): Merge<Configuration> {
  return function merge(...given: unknown[]): Configuration {
    const site = captureCallSite(merge);
    const args = argumentsIn(given.length > 0 ? given : [undefined]);
    for (const { value } of args) {
      if (value === undefined || value === null) throw typeError(`Merging ${value} is not supported`, site);
    }
    // A config that is a function has nothing to be merged with when it comes alone.
    if (args.length === 1 && isFunction(args[0]!.value)) return args[0]!.value as Configuration;
    const configs = args.filter(({ value }) => isObject(value) || (value !== true && typeof value !== 'number'));
    return mergeArguments(configs, { block, site, options: optionsAt(site) }) as Configuration;
  };
}

const PLAIN: MergeOptions = {};

/** Merges configs: objects by key, arrays by concatenation. Of other values, the later wins. */
export const merge = mergeFunction('merge', () => PLAIN) as <Configuration extends object>(
  firstConfiguration: Configuration | Configuration[],
  ...configurations: Configuration[]
) => Configuration;

/** A `merge` that asks your functions first, wherever two arrays or two objects meet. */
export function mergeWithCustomize<Configuration extends object>(options: ICustomizeOptions): Merge<Configuration> {
  const { customizeArray, customizeObject } = options ?? PLAIN;
  return mergeFunction('mergeWithCustomize', () => ({ customizeArray, customizeObject }));
}
