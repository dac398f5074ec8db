import { currentLogOf, debuggerHooks, Reducer, release, unchangedRecordOf } from '../../core/engine';
import { NONE } from '../../core/log';
import { formatProblem, locate, sourceOf, throughCall, WebpkrError, type Site } from '../../core/source';
import { copyGraph, isObject, isPlain, isPromise, MAX_DEPTH, snapshot, type Fields } from '../../core/values';
import { show } from '../../core/wording';
import { isCustomized, specForFields, type MergeOptions } from './plan';

/** One call of a function that merges. */
export interface Merging {
  block: string;
  site: Site;
  options: MergeOptions;
}

export interface Argument {
  value: unknown;
  /** Counted from 1. */
  position: number;
}

/** The arguments one by one. Lists count as their items. */
export function argumentsIn(args: readonly unknown[]): Argument[] {
  return (args.some(Array.isArray) ? args.flat() : args).map((value, index) => ({ value, position: index + 1 }));
}

/** webpack-merge's own errors keep their type and their words. The user's line is on top of the stack. */
export function typeError(message: string, site: Site): TypeError {
  const error = new TypeError(message);
  error.stack = `TypeError: ${formatProblem(message, { source: sourceOf(site) })}`;
  return error;
}

export function fieldsOf({ value, position }: Argument, { block, site }: Merging): Fields {
  if (isPromise(value)) throw typeError('Promises are not supported', site);
  if (isObject(value) && !Array.isArray(value)) return isPlain(value) ? value : { ...(value as object) };
  throw new WebpkrError(`Argument ${position} of ${block}() is ${show(value, 40)}, which cannot be merged.`, {
    source: sourceOf(site),
    hint: typeof value === 'function' ? 'Call it, and merge the config that it returns.' : undefined,
  });
}

/** Logs each argument as a spec, and gives what the reducer makes of them. */
export function mergeArguments(args: readonly Argument[], merging: Merging): Fields {
  const { block, site, options } = merging;
  // Customizers may compare items by identity, so what two arguments share stays shared.
  const copies = isCustomized(options) ? new Map<unknown, unknown>() : undefined;
  const reducer = new Reducer();
  try {
    for (const argument of args) {
      if (!argument.value) continue;
      const fields = fieldsOf(argument, merging);
      // In a loop of merges, the first argument is the last result. What its log gave needs no second copy.
      const last = !copies && reducer.log.length === 0 && unchangedRecordOf(fields);
      if (last) {
        reducer.resume(last.log, last.value);
        continue;
      }
      const children = currentLogOf(fields, site);
      const given = copies ? copyGraph(fields, copies, MAX_DEPTH) : fields;
      // The log of a first argument is simply continued. Those of later ones stand under the entries that merge them.
      if (children && reducer.log.length === 0) reducer.resume(children, copies ? given : snapshot(given));
      else {
        const spec = specForFields(reducer.draft, given, options);
        reducer.add({
          block,
          spec,
          priority: NONE,
          via: [`argument ${argument.position}`],
          site,
          children: children ?? debuggerHooks.tracer?.writesOf(fields, NONE, throughCall(site)),
        });
      }
    }
    return release(reducer);
  } catch (thrown) {
    throw locate(thrown, site);
  }
}
