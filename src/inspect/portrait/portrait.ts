// A traced log as plain JSON, for another process or a browser, where its functions cannot run again.
import {
  copy,
  historyOf,
  Playback,
  type Change,
  type Path,
  type Priority,
  type Trace,
  type Write,
} from '../../engine/portable';
import { decode } from '../saved/decode';

export interface PortraitEntry {
  /** Its index in `entries`, where children follow their parent. */
  id: number;
  step: number;
  depth: number;
  block: string;
  priority: Priority;
  via: readonly string[];
  source?: { file: string; line: number; column: number } | undefined;
  skipped?: string | undefined;
  /** The spec, in words. */
  text: string;
}

export interface Portrait {
  entries: PortraitEntry[];
  /** Encoded changes, with ids for entries: those of the log, and those of each entry's children. */
  changes: unknown;
  inner: Record<number, unknown>;
}

type PortraitTrace = Trace<PortraitEntry>;

/** A portrait that answers questions as the log would. */
export class PortraitBlame implements PortraitTrace {
  readonly changes: Change<PortraitEntry>[];
  readonly value: unknown;
  private readonly inner = new Map<number, PortraitTrace>();

  constructor(private readonly portrait: Portrait) {
    ({ changes: this.changes, value: this.value } = this.read(portrait.changes));
  }

  private read(encoded: unknown): { changes: Change<PortraitEntry>[]; value: unknown } {
    const changes = (decode(encoded) as Change<number>[]).map((change) => ({
      ...change,
      entry: this.portrait.entries[change.entry]!,
    }));
    return { changes, value: copy(new Playback(changes).at(changes.length)) };
  }

  readonly innerTrace = ({ id }: PortraitEntry): PortraitTrace | undefined => {
    if (id in this.portrait.inner && !this.inner.has(id)) this.inner.set(id, this.read(this.portrait.inner[id]));
    return this.inner.get(id);
  };

  historyOf(path: Path, trace: PortraitTrace = this, wanted?: number): Write<PortraitEntry>[] {
    return historyOf(trace, path, this.innerTrace, wanted);
  }

  writerOf(path: Path): PortraitEntry | undefined {
    return this.historyOf(path, this, 1).at(-1)?.entry;
  }
}
