// How the command and the page say what an entry did. This runs in the browser too.
import type { Priority } from '../log';
import { CONSTRUCT, formatPath, isObject } from '../values';
import { show } from '../wording';
import type { Change } from './changes';
import type { Write } from './history';

interface Labelled {
  block: string;
  priority: Priority;
  via: readonly string[];
}

/** Leaves out what was only done on the way to something else: making an empty container, or moving a value. */
export function telling<E>(changes: readonly Change<E>[]): Change<E>[] {
  const isEmpty = (value: unknown): boolean => isObject(value) && /^(\{\}|\[\])$/.test(show(value, 4));
  return changes.filter((change, index) => {
    if (change.kind === 'move') return index === changes.length - 1;
    const onTheWay = change.kind === 'set' && change.before === undefined && isEmpty(change.after);
    return !onTheWay || (changes[index + 1]?.path.length ?? -1) < change.path.length;
  });
}

export function describeChange(change: Change<unknown>, width = 60): string {
  const where = change.path.length > 0 ? `${formatPath(change.path)} ` : '';
  switch (change.kind) {
    case 'set':
      return `${where}$set ${show(change.after, width)}`;
    case 'unset':
      return `${where}$unset`;
    case 'move':
      return `${where}from ${formatPath(change.from)}`;
    case 'reorder':
      return `${where}reordered`;
    case 'splice': {
      const items = (list: readonly unknown[]): string => show(list.length === 1 ? list[0] : list, width);
      const removes = change.removed.length > 0 && `removes ${items(change.removed)}`;
      const adds = change.added.length > 0 && `adds ${items(change.added)}`;
      return `${where}${[removes, adds].filter(Boolean).join(' and ')} at [${change.start}]`;
    }
  }
}

export function priorityWords({ priority }: Labelled): string[] {
  return priority.map((each) => (each === 'first' ? 'doFirst' : 'doLast'));
}

/** The index of the last write that replaced the whole value. All before it are overridden. */
export function lastReplacement(writes: readonly Write<Labelled>[]): number {
  const replaces = ({ path, kind }: Change<unknown>): boolean =>
    path.length === 0 && (kind === 'set' || kind === 'unset');
  return writes.findLastIndex(({ entry, changes }) => entry.block !== CONSTRUCT && changes.some(replaces));
}
