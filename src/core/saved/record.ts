import { briefSpec, type Blame } from '../history';
import type { Entry } from '../log';
import { linesOf } from '../source';
import { encode } from './encode';
import type { RecordedEntry, Recording } from './recording';

/** With `withFields`, it also holds what is inside plugin instances, which may be secrets. */
export function recordingOf(blame: Blame, { withFields = false } = {}): Recording {
  const entries: RecordedEntry[] = [];
  const inner: Recording['inner'] = {};

  /** Numbers a log's entries. A merged config may bring the same entries twice, so each trace has its own ids. */
  function visit(trace: Blame, step: number | undefined, depth: number): unknown {
    const ids = new Map<Entry, number>();
    const add = (entry: Entry, ownStep: number, ownDepth: number): void => {
      const { block, priority, via, skipped } = entry;
      const id = entries.length;
      ids.set(entry, id);
      entries.push({
        id,
        step: ownStep,
        depth: ownDepth,
        block,
        priority,
        via,
        ...linesOf(entry),
        skipped,
        text: briefSpec(entry, 160).join('; '),
      });
      const built = blame.innerTrace(entry);
      if (built) inner[id] = visit(built, ownStep, ownDepth + 1);
      else for (const child of entry.children ?? []) add(child, ownStep, ownDepth + 1);
    };
    trace.log.forEach((entry, index) => add(entry, step ?? index, depth));
    return encode(
      trace.changes.map((change) => ({ ...change, entry: ids.get(change.entry) })),
      { withFields, withDigests: withFields },
    );
  }

  const changes = visit(blame, undefined, 0);
  return { entries, changes, inner };
}
