// The differences of two configs, each as a spec that takes the good one a step towards the bad one.
import { debuggerHooks, resultOf } from '../../core/engine';
import type { Source } from '../../core/lines';
import { lineOf } from '../../core/source';
import {
  argumentsOf,
  dig,
  formatPath,
  isFunction,
  isInstance,
  nameOf,
  nest,
  noteArguments,
  placesOfOptions,
  startsWith,
  type Fields,
  type Path,
  type Spec,
} from '../../core/values';
import { show } from '../../core/wording';
import { deferredFrom } from '../../webpack/edits';
import { withSpecs, type Subject } from '../compiler';
import { removal } from '../imports';
import { comparedFromOutside, mismatches, type Mismatch } from '../inspect';
import { withModeDefaults } from './defaults';

/** A difference, in words. */
export interface Candidate {
  path: string;
  from: string;
  to: string;
  source: Source | undefined;
  /** Set where the bad side has this value only by its mode. */
  defaultOf?: unknown;
}

export interface Comparison {
  candidates: Candidate[];
  /** The good side with the candidates at these positions. */
  mix(chosen: readonly number[]): Subject;
}

/** The start of a path, up to the instance that it leads into. */
function upToInstance(config: unknown, path: Path): Path {
  const depth = path.findIndex((_, length) => isInstance(dig(config, path.slice(0, length))));
  return depth < 0 ? path : path.slice(0, depth);
}

function reopened(config: Fields, path: Path): Fields {
  const plugin = dig(config, path) as object;
  const traced = debuggerHooks.argumentsOf?.(plugin);
  if (traced && !argumentsOf(plugin)) noteArguments(plugin, traced);
  return resultOf(config, nest(path, { $set: deferredFrom(plugin, undefined) })) as Fields;
}

/** Plugins of one class that differ become their arguments again, where those can be proved, to be narrowed to an option. */
function withOpenPlugins(good: Fields, bad: Fields): [Fields, Fields] {
  let sides: [Fields, Fields] = [good, bad];
  for (const { pathA = [], pathB = [] } of mismatches(good, bad)) {
    const [a, b] = [upToInstance(sides[0], pathA), upToInstance(sides[1], pathB)];
    const [first, second] = [dig(sides[0], a), dig(sides[1], b)];
    if (
      !/^(plugins|optimization,minimizer),\d+$/.test(String(a)) ||
      !isInstance(first) ||
      !isInstance(second) ||
      nameOf(first) !== nameOf(second)
    )
      continue;
    try {
      sides = [reopened(sides[0], a), reopened(sides[1], b)];
    } catch {
      // The whole plugin is one difference then.
    }
  }
  return sides;
}

/** A loader that goes and one that comes in its place are one difference. */
function withSwaps(found: readonly Mismatch[]): Mismatch[] {
  const rest = [...found];
  return found.flatMap((each) => {
    const { pathA, pathB } = each;
    if (!rest.includes(each)) return [];
    const isBeside = ({ into }: Mismatch): boolean => into !== undefined && String(into) === String(pathA);
    const index = !pathB && pathA!.at(-2) === 'use' ? rest.findIndex(isBeside) : -1;
    return [index < 0 ? each : { pathA, pathB: rest.splice(index, 1)[0]!.pathB }];
  });
}

/** The line of a value, or of the nearest one around it that the config spells out. */
function lineIn({ config, blame }: Subject, path: Path): Source | undefined {
  const plugin = upToInstance(config, path);
  const [kept = ['options']] = placesOfOptions(dig(config, plugin));
  const spelt = plugin.length < path.length ? [...plugin, ...kept, ...path.slice(plugin.length + 1)] : path;
  const known = spelt
    .map((_, depth) => spelt.slice(0, depth + 1))
    .findLast((start) => dig(config, start) !== undefined);
  return known && lineOf(blame.originOf(known));
}

/** With `withFunctions`, each function and plugin counts as a difference, since it may close over one. */
export function compare(good: Subject, bad: Subject, withFunctions: boolean): Comparison {
  const [a, b] = withOpenPlugins(...(withModeDefaults([good, bad]) as [Fields, Fields]));
  const seen = withSwaps(mismatches(a, b)).map((each) => ({
    ...each,
    pathA: each.pathA && upToInstance(a, each.pathA),
    pathB: each.pathB && upToInstance(b, each.pathB),
  }));
  const isUnseen = (path: Path): boolean =>
    dig(a, path) !== dig(b, path) &&
    nameOf(dig(a, path)) === nameOf(dig(b, path)) &&
    (isFunction(dig(b, path)) || isInstance(dig(b, path))) &&
    !seen.some(({ pathA }) => pathA && startsWith(path, pathA));
  const unseen = withFunctions
    ? comparedFromOutside(a)
        .filter(isUnseen)
        .map((path): Mismatch => ({ pathA: path, pathB: path }))
    : [];
  const isDefault = ({ pathB }: Mismatch): boolean =>
    pathB !== undefined &&
    dig(b, pathB) !== undefined &&
    dig(bad.config, upToInstance(bad.config, pathB)) === undefined;
  // What the user wrote is the likelier cause, and the mode itself is the last resort.
  const rank = (each: Mismatch): number => (each.pathA?.[0] === 'mode' ? 2 : Number(isDefault(each)));
  const all = [...new Map([...seen, ...unseen].map((each) => [`${each.pathA} ${each.pathB}`, each])).values()]
    .filter(
      ({ pathA }) => !/^(output,path$|cache|devServer|name$|watch|stats|infrastructureLogging)/.test(String(pathA)),
    )
    .sort((x, y) => rank(x) - rank(y));

  const words = (config: Fields, path: Path | undefined): string =>
    path && dig(config, path) !== undefined ? show(dig(config, path), 60) : '(not there)';
  const candidates = all.map((each): Candidate => {
    const { pathA, pathB } = each;
    const isGone = !pathB || dig(b, pathB) === undefined;
    const source = isGone ? lineIn(good, pathA!) : lineIn(bad, isDefault(each) ? ['mode'] : pathB);
    return {
      path: formatPath((pathB ?? pathA)!),
      from: words(a, pathA),
      to: words(b, pathB),
      source,
      ...(isDefault(each) && { defaultOf: b.mode }),
    };
  });

  function specOf({ pathA, pathB, into }: Mismatch): Spec {
    const value = pathB && dig(b, pathB);
    if (into) return nest(into.slice(0, -1), { $splice: [[into.at(-1), 0, value]] });
    return value === undefined && (!pathB || typeof pathA!.at(-1) === 'string')
      ? removal(pathA!)
      : nest(pathA!, { $set: value });
  }

  /** Values change first. Then items go and come, inner lists first and from the end, so that each index still holds. */
  function mix(chosen: readonly number[]): Subject {
    const picked = chosen.map((index) => all[index]!);
    const place = ({ pathA, into }: Mismatch): Path => (into ?? pathA)!;
    const index = (each: Mismatch): number => (place(each).at(-1) as number) + (each.into ? 0 : 0.5);
    const moves = picked
      .filter(({ pathA, pathB }) => !pathA || !pathB)
      .reverse()
      .sort((x, y) => place(y).length - place(x).length || index(y) - index(x));
    return withSpecs(
      { ...good, config: a, blame: good.blame },
      [...picked.filter((each) => !moves.includes(each)), ...moves].map(specOf),
    );
  }
  return { candidates, mix };
}
