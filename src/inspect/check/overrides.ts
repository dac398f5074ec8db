import { equal, formatPath, lineOf, show } from '../../engine';
import type { Finding, Subject } from './finding';

/** A value that one file gives, and another replaces with nothing to show that it knows of the first. */
export function silentOverrides({ blame }: Subject): Finding[] {
  return blame.changes.flatMap((change, position): Finding[] => {
    if (
      change.kind !== 'set' ||
      !change.entry.casual ||
      change.before === undefined ||
      equal(change.before, change.after)
    )
      return [];
    const earlier = blame.writerOf(change.path, position);
    const [source, first] = [lineOf(change.entry), lineOf(earlier)];
    // What `doFirst` gives is a default.
    if (!first || !source || first.file === source.file || earlier!.priority[0] === 'first') return [];
    return [
      {
        severity: 'warning',
        message: `${formatPath(change.path)} is set to ${show(change.after, 40)}, which overrides ${show(change.before, 40)} from another file.`,
        path: change.path,
        source,
        also: [['first at', first]],
        hint: 'If that is meant, say so: replace(() => ...) here, or doFirst(() => ...) there.',
      },
    ];
  });
}
