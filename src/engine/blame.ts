import type { Change } from './changes';
import type { Commands } from './commands';
import { isObject } from './data';
import type { Entry } from './entry';
import { historyOf, type Trace, type Write } from './history';
import type { Path } from './path';
import { Reducer, type ReducerOptions } from './reducer';

/** A log, replayed once, that can tell the history of any value. */
export class Blame implements Trace<Entry> {
  readonly changes: Change<Entry>[] = [];
  readonly value: unknown;
  private readonly inner = new Map<Entry, Blame | undefined>();

  constructor(
    readonly log: readonly Entry[],
    private readonly options: ReducerOptions = {},
  ) {
    this.value = new Reducer({ ...options, changes: this.changes }).addAll(log).draft.read();
  }

  /** The trace of the value that an entry's children built. The children of an edit build none. */
  readonly innerTrace = (entry: Entry): Blame | undefined => {
    if (!entry.children || isEdit(entry, this.options.named)) return undefined;
    if (!this.inner.has(entry))
      this.inner.set(entry, new Blame(entry.children, { ...this.options, rootName: entry.block }));
    return this.inner.get(entry);
  };

  historyOf(path: Path): Write<Entry>[] {
    return historyOf(this, path, this.innerTrace);
  }

  /** The entry that last wrote at `path`, or that had done so after the first `count` changes. */
  writerOf(path: Path, count?: number): Entry | undefined {
    const trace = count === undefined ? this : { changes: this.changes.slice(0, count), value: this.value };
    return historyOf(trace, path, this.innerTrace, 1).at(-1)?.entry;
  }
}

/** A named command that lists `specs` applies its entry's children itself. */
function isEdit({ spec }: Entry, named: Commands = {}): boolean {
  return Object.keys(spec).some((key) => Object.hasOwn(named, key) && isObject(spec[key]) && 'specs' in spec[key]);
}
