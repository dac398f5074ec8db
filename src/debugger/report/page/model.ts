import { Playback, type Change, type Trace, type Write } from '../../../core/history';
import { RecordedBlame, type RecordedEntry } from '../../../core/saved';
import type { Lines } from '../../../core/source';
import { dig, type Path } from '../../../core/values';
import { withLine } from '../../../core/wording';
import type { ReportConfig, ReportData } from '../data';

export type Selection = { entry: RecordedEntry } | { path: Path } | 'findings' | 'files' | undefined;

/** One config of the report, and where the reader is in it. */
export class Model {
  readonly entries: RecordedEntry[];
  /** The top-level entries. */
  readonly steps: RecordedEntry[];
  /** How many steps have been applied to the config in view. */
  step: number;
  /** In a plain config, the write after which the config is shown. */
  write: RecordedEntry | undefined;
  selection: Selection;
  /** The history of the selected value. */
  writes: Write<RecordedEntry>[] = [];
  query = '';
  private readonly blame: RecordedBlame;
  private readonly playback: Playback;

  constructor(
    readonly data: ReportData,
    readonly config: ReportConfig,
    private readonly onChange: () => void,
  ) {
    this.entries = config.recording.entries;
    this.steps = this.entries.filter(({ depth }) => depth === 0);
    this.step = this.steps.length;
    this.blame = new RecordedBlame(config.recording);
    this.playback = new Playback(this.blame.changes);
  }

  /** The changes up to the moment in view, and the config that they give. */
  private get trace(): Trace<RecordedEntry> {
    if (!this.write) {
      const changes = this.blame.changes.filter(({ step }) => step < this.step);
      return { changes, value: this.playback.at(changes.length) };
    }
    const all = this.blame.innerTrace(this.steps[this.write.step]!)!.changes;
    const end = this.endOf(this.write);
    const changes = all.filter(({ entry }) => entry.id < end);
    return { changes, value: new Playback(changes).at(changes.length) };
  }

  /** The config in view. */
  get value(): unknown {
    return this.trace.value;
  }

  get selectedEntry(): RecordedEntry | undefined {
    return typeof this.selection === 'object' && 'entry' in this.selection ? this.selection.entry : undefined;
  }

  get selectedPath(): Path | undefined {
    return typeof this.selection === 'object' && 'path' in this.selection ? this.selection.path : undefined;
  }

  /** Choosing an entry also turns the config back to just after it. */
  select(selection: Selection, step?: number): void {
    this.selection = selection;
    const { selectedEntry: entry, selectedPath: path } = this;
    if (entry || step !== undefined) this.write = entry && this.writeAround(entry);
    this.step = entry ? entry.step + 1 : (step ?? this.step);
    this.writes = path ? this.blame.historyOf(path, this.trace) : [];
    this.onChange();
  }

  /** Follows a link to a value of the final config. A search may have been for something else, and would hide it. */
  goToValue(path: Path): void {
    this.query = '';
    this.select({ path }, this.steps.length);
  }

  /** The value itself, or the nearest one around it, that the final config has and an entry wrote. */
  writtenAt(path: Path): Path | undefined {
    if (path.length === 0) return undefined;
    const isWritten = dig(this.blame.value, path) !== undefined && this.blame.writerOf(path);
    return isWritten ? path : this.writtenAt(path.slice(0, -1));
  }

  /** If this entry belongs to a config that was taken in whole: the write to that config which it is, or is a part of. */
  private writeAround(entry: RecordedEntry): RecordedEntry | undefined {
    const { inside } = this.changesOf(entry);
    if (!inside) return undefined;
    return inside.depth > 0 ? this.writeAround(inside) : /^(config|base)$/.test(inside.block) ? entry : undefined;
  }

  isAfterWrite({ id }: RecordedEntry): boolean {
    return this.write !== undefined && id >= this.endOf(this.write);
  }

  /** The id after those of an entry's children. */
  private endOf(entry: RecordedEntry): number {
    let end = entry.id + 1;
    while (this.entries[end] && this.entries[end]!.depth > entry.depth) end++;
    return end;
  }

  goTo(step: number): void {
    const entry = this.steps[Math.min(step, this.steps.length) - 1];
    this.select(entry && { entry }, 0);
  }

  parentOf(entry: RecordedEntry): RecordedEntry | undefined {
    return this.entries.slice(0, entry.id).findLast(({ depth }) => depth < entry.depth);
  }

  /** What an entry changed. If it helped build a rule or a loader, `inside` is the entry that added that. */
  changesOf(entry: RecordedEntry): { changes: Change<RecordedEntry>[]; inside?: RecordedEntry } {
    const end = this.endOf(entry);
    const own = (changes: readonly Change<RecordedEntry>[]): Change<RecordedEntry>[] =>
      changes.filter(({ entry: { id } }) => id >= entry.id && id < end);
    for (let inside = this.parentOf(entry); inside; inside = this.parentOf(inside)) {
      const trace = this.blame.innerTrace(inside);
      if (trace) return { changes: own(trace.changes), inside };
    }
    return { changes: own(this.blame.changes) };
  }

  sourceName({ source, definedAt }: Lines): string {
    const lines = [definedAt ?? [], source ?? []].flat();
    return lines.map((line) => withLine(this.data.files[line.file]!.name, line)).join(', from ');
  }
}
