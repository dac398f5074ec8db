// A log in immutability-helper's own commands alone. That library makes no missing object or list, and applies the
// keys of one spec to the value as it was before, so each entry's changes are gathered into a tree first.
import type { Change } from '../history';
import type { Entry } from '../log';
import { copy, getOrAdd, setKey, type Key, type Path, type Spec } from '../values';
import type { Draft } from './draft';
import { Reducer, type ReducerOptions } from './reducer';

/** Keys that the library would take for a command, or for the prototype. */
const NO_PLAIN_KEY = /^(\$(push|unshift|splice|set|toggle|unset|add|remove|merge|apply)|__proto__)$/;

/** What one entry did to one value. */
class Touched {
  isReplaced = false;
  readonly parts = new Map<Key, Touched>();
  readonly removed = new Set<Key>();
  readonly splices: { start: number; count: number; added: readonly unknown[] }[] = [];

  at(path: Path): Touched {
    return path.reduce((touched: Touched, key) => getOrAdd(touched.parts, key, () => new Touched()), this);
  }

  add(change: Change<Entry>): void {
    const { path } = change;
    if (change.kind === 'unset') this.at(path.slice(0, -1)).removed.add(path.at(-1)!);
    else if (change.kind === 'splice')
      this.at(path).splices.push({ start: change.start, count: change.removed.length, added: change.added });
    else if (change.kind === 'move') this.at(change.from.slice(0, -1)).isReplaced = true;
    else this.at(path).isReplaced = true;
  }

  /** Whether only `$set` can say it: indices have shifted, a key has left and come back, or a key is no plain one. */
  private needsSet(now: Draft): boolean {
    const keys = [...this.parts.keys()];
    if (this.isReplaced || now.has('__proto__') || (this.splices.length > 0 && keys.length > 0)) return true;
    return keys.some((key) => this.removed.has(key) || NO_PLAIN_KEY.test(String(key)));
  }

  /** `now` is the value after the entry. */
  spec(now: Draft): Spec {
    if (this.needsSet(now)) return { $set: copy(now.read()) };
    // An instance is the very same before and after.
    if (!now.isPlain && !now.isList) return {};
    if (this.splices.length > 0) return copy(this.listSpec(now.length));
    const spec: Spec = this.removed.size > 0 ? { $unset: [...this.removed] } : {};
    for (const [key, part] of this.parts) setKey(spec, key, part.spec(now.peek(key)));
    return spec;
  }

  private listSpec(length: number): Spec {
    const { start, count, added } = this.splices[0]!;
    if (this.splices.length === 1 && count === 0) {
      if (start + added.length === length) return { $push: added };
      if (start === 0) return { $unshift: added };
    }
    return { $splice: this.splices.map((each) => [each.start, each.count, ...each.added]) };
  }
}

/** One spec for each entry. */
export function standardSpecsOf(log: readonly Entry[], options: ReducerOptions): Spec[] {
  const changes: Change<Entry>[] = [];
  const reducer = new Reducer({ ...options, changes });
  return log.map((entry) => {
    changes.length = 0;
    reducer.add(entry);
    const root = new Touched();
    for (const change of changes) root.add(change);
    for (const path of reducer.lastEntry.withSymbols) root.at(path).isReplaced = true;
    return root.spec(reducer.draft);
  });
}
