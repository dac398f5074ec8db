// A traced log as plain JSON, for another process or a browser, where its functions cannot run again.
import { historyOf, Playback, type Change, type Trace, type Write } from '../history';
import type { Priority } from '../log';
import type { Lines } from '../source';
import { copy, type Path } from '../values';
import { decode } from './decode';

export interface RecordedEntry extends Lines {
  /** Its index in `entries`, where children follow their parent. */
  id: number;
  step: number;
  depth: number;
  block: string;
  priority: Priority;
  via: readonly string[];
  skipped?: string | undefined;
  /** The spec, in words. */
  text: string;
}

export interface Recording {
  entries: RecordedEntry[];
  /** Encoded changes, with ids for entries: those of the log, and those of each entry's children. */
  changes: unknown;
  inner: Record<number, unknown>;
}

type RecordedTrace = Trace<RecordedEntry>;

/** A recording that answers questions as the log would. */
export class RecordedBlame implements RecordedTrace {
  readonly changes: Change<RecordedEntry>[];
  readonly value: unknown;
  private readonly inner = new Map<number, RecordedTrace>();

  constructor(private readonly recording: Recording) {
    ({ changes: this.changes, value: this.value } = this.read(recording.changes));
  }

  private read(encoded: unknown): { changes: Change<RecordedEntry>[]; value: unknown } {
    const changes = (decode(encoded) as Change<number>[]).map((change) => ({
      ...change,
      entry: this.recording.entries[change.entry]!,
    }));
    return { changes, value: copy(new Playback(changes).at(changes.length)) };
  }

  readonly innerTrace = ({ id }: RecordedEntry): RecordedTrace | undefined => {
    if (id in this.recording.inner && !this.inner.has(id)) this.inner.set(id, this.read(this.recording.inner[id]));
    return this.inner.get(id);
  };

  historyOf(path: Path, trace: RecordedTrace = this, wanted?: number): Write<RecordedEntry>[] {
    return historyOf(trace, path, this.innerTrace, wanted);
  }

  writerOf(path: Path): RecordedEntry | undefined {
    return this.historyOf(path, this, 1).at(-1)?.entry;
  }
}
