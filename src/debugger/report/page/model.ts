import { Playback, type Change, type Write } from '../../../core/history';
import { RecordedBlame, type RecordedEntry } from '../../../core/saved';
import type { Lines } from '../../../core/source';
import type { Path } from '../../../core/values';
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

  private get applied(): Change<RecordedEntry>[] {
    return this.blame.changes.filter(({ step }) => step < this.step);
  }

  /** The config in view. */
  get value(): unknown {
    return this.playback.at(this.applied.length);
  }

  get selectedEntry(): RecordedEntry | undefined {
    return typeof this.selection === 'object' && 'entry' in this.selection ? this.selection.entry : undefined;
  }

  get selectedPath(): Path | undefined {
    return typeof this.selection === 'object' && 'path' in this.selection ? this.selection.path : undefined;
  }

  /** Choosing an entry also turns the config back to just after it. */
  select(selection: Selection, step = this.step): void {
    this.selection = selection;
    this.step = this.selectedEntry ? this.selectedEntry.step + 1 : step;
    const path = this.selectedPath;
    this.writes = path ? this.blame.historyOf(path, { changes: this.applied, value: this.value }) : [];
    this.onChange();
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
    const end = this.entries.slice(entry.id + 1).find(({ depth }) => depth <= entry.depth)?.id ?? Infinity;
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
