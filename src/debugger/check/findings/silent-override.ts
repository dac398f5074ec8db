import { historyOf } from '../../../core/history';
import { lineOf } from '../../../core/source';
import { dig, equal, formatPath } from '../../../core/values';
import { show } from '../../../core/wording';
import type { Check } from '../finding';

/** A value that one file gives, and another replaces with nothing to show that it knows of the first. */
export const silentOverride: Check = {
  id: 'silent-override',
  summary:
    'A block overrides a value from another file, with no condition, priority or replace to show that it means to.',
  *find({ blame }) {
    for (const [position, change] of blame.changes.entries()) {
      if (
        change.kind !== 'set' ||
        !change.entry.unconditional ||
        change.before === undefined ||
        equal(change.before, change.after)
      )
        continue;
      // Overriding a framework's value is the purpose of a hook.
      if (blame.log[0]!.block === 'base' && equal(dig(blame.log[0]!.spec.$merge, change.path), change.before)) continue;
      const earlier = historyOf(
        { changes: blame.changes.slice(0, position), value: blame.value },
        change.path,
        () => undefined,
        1,
      ).at(-1)?.entry;
      const [source, first] = [lineOf(change.entry), lineOf(earlier)];
      // What `doFirst` gives is a default.
      if (!first || !source || first.file === source.file || earlier!.priority[0] === 'first') continue;
      yield {
        severity: 'warning',
        message: `${formatPath(change.path)} is set to ${show(change.after, 40)}, which overrides ${show(change.before, 40)} from another file.`,
        path: change.path,
        source,
        also: ['first at', first],
        hint: 'If that is meant, say so: replace(() => ...) here, or doFirst(() => ...) there.',
      };
    }
  },
};
