/** Outermost first. */
export type Priority = readonly ('first' | 'last')[];

const RANK = { first: -1, last: 1 };

function comparePriority(a: Priority, b: Priority): number {
  if (a === b) return 0;
  for (let depth = 0; depth < Math.max(a.length, b.length); depth++) {
    const difference = (RANK[a[depth]!] ?? 0) - (RANK[b[depth]!] ?? 0);
    if (difference !== 0) return difference;
  }
  return 0;
}

/** Orders by priority. Ties keep script order. */
export function inPriorityOrder<T extends { priority: Priority }>(items: readonly T[]): readonly T[] {
  return items.some((item) => item.priority.length > 0)
    ? items.toSorted((a, b) => comparePriority(a.priority, b.priority))
    : items;
}
