// What an entry did, as specs that need neither the user's code nor the project's files.
import type { Change } from '../history';
import type { EffectStep, Entry } from '../log';
import { WebpkrError } from '../source';
import { isReserved, nest, once, startsWith, under, type Spec } from '../values';
import { Reducer, type ReducerOptions } from './reducer';

function specOf(change: Change<Entry>): Spec {
  const { path } = change;
  const [holder, key] = [path.slice(0, -1), path.at(-1)!];
  switch (change.kind) {
    case 'set':
      return isReserved(key) ? nest(holder, { $merge: under(key, change.after) }) : nest(path, { $set: change.after });
    case 'unset':
      return nest(holder, { $unset: [key] });
    case 'splice':
      return nest(path, { $splice: [[change.start, change.removed.length, ...change.added]] });
    case 'reorder':
      return nest(path, { $reorder: change.order });
    case 'move': {
      const { from } = change;
      return from.length === holder.length && startsWith(path, from)
        ? nest(from, { $nest: key })
        : nest(from.slice(0, -1), { $move: { from: from.at(-1), to: path.slice(from.length - 1) } });
    }
  }
}

function descendantsOf({ children = [] }: Entry, indices: number[] = []): [Entry, number[]][] {
  return children.flatMap((child, index) => [
    [child, [...indices, index]],
    ...descendantsOf(child, [...indices, index]),
  ]);
}

function stepsOf(entry: Entry, changes: readonly Change<Entry>[]): EffectStep[] {
  const descendants = once(() => new Map(descendantsOf(entry)));
  return changes.map((change) => ({
    ...(change.kind === 'set' && change.isInInstance
      ? { inside: { path: change.path, before: change.before, after: change.after } }
      : { spec: specOf(change) }),
    ...(change.entry !== entry && { child: descendants().get(change.entry)?.slice() }),
  }));
}

/** The effect of each entry that needs more than its data. The list ends early where the log does not replay. */
export function effectsOf(log: readonly Entry[], options: ReducerOptions): (EffectStep[] | undefined)[] {
  const changes: Change<Entry>[] = [];
  const reducer = new Reducer({ ...options, changes });
  const effects = [];
  try {
    for (const entry of log) {
      changes.length = 0;
      reducer.add(entry);
      effects.push(reducer.lastEntry.isMoreThanData ? stepsOf(entry, changes) : undefined);
    }
  } catch (thrown) {
    // A log of version 1 may have lost a function, and a part of a log what it builds on. Both can still be saved.
    if (!(thrown instanceof WebpkrError)) throw thrown;
  }
  return effects;
}
