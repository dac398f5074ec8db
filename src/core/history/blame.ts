import type { Entry } from '../log';
import { own, type Path } from '../values';
import type { Change } from './changes';
import { historyOf, originIn, type Trace, type Write } from './history';

/** Applies a log with recording on. `rootName` is what messages call the value, if it is not the config. */
export type Replay = (log: readonly Entry[], rootName?: string) => Trace<Entry>;

/** A log, replayed once, that can tell the history of any value. */
export class Blame implements Trace<Entry> {
  readonly changes: readonly Change<Entry>[];
  readonly value: unknown;
  private readonly inner = new Map<Entry, Blame | undefined>();

  constructor(
    readonly log: readonly Entry[],
    private readonly replay: Replay,
    rootName?: string,
  ) {
    ({ changes: this.changes, value: this.value } = replay(log, rootName));
  }

  /** The trace of the value that an entry's children built. The children of an edit build none. */
  readonly innerTrace = (entry: Entry): Blame | undefined => {
    if (!entry.children || isEdit(entry)) return undefined;
    if (!this.inner.has(entry)) this.inner.set(entry, new Blame(entry.children, this.replay, entry.block));
    return this.inner.get(entry);
  };

  historyOf(path: Path): Write<Entry>[] {
    return historyOf(this, path, this.innerTrace);
  }

  /** The entry that last wrote at `path`. */
  writerOf(path: Path): Entry | undefined {
    return historyOf(this, path, this.innerTrace, 1).at(-1)?.entry;
  }

  originOf(path: Path): Entry | undefined {
    return originIn(this.historyOf(path));
  }
}

/** A command with a selector applies its entry's children itself. */
export function isEdit({ spec }: Entry): boolean {
  return Object.keys(spec).some((key) => key.startsWith('$') && own(spec[key], 'selector') && own(spec[key], 'specs'));
}
