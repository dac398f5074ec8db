import { isObject, isPlain, own, type Equality } from '../values';

/** How many unclaimed items are searched for a partner. It keeps long lists linear. */
const REACH = 100;

function resemble(a: unknown, b: unknown, same: Equality): boolean {
  if (!isPlain(a) || !isPlain(b)) return false;
  const shared = Object.keys(a).filter((key) => same(a[key], own(b, key))).length;
  return shared > 0 && shared * 2 >= Math.min(Object.keys(a).length, Object.keys(b).length);
}

/**
 * For each item of `after`, the index of the item in `before` that it continues, or -1 for a new one.
 * `origins` leads from a copy to its original. Other items pair up when they are equal, or else when they resemble.
 */
export function align(
  before: readonly unknown[],
  after: readonly unknown[],
  same: Equality,
  origins?: ReadonlyMap<unknown, unknown>,
): number[] {
  const positions = new Map<unknown, number[]>();
  for (let index = before.length - 1; index >= 0; index--) {
    const known = positions.get(before[index]);
    if (known) known.push(index);
    else positions.set(before[index], [index]);
  }
  const partners = Array.from(after, (item) => positions.get(origins?.get(item) ?? item)?.pop() ?? -1);
  const claimed = new Set(partners);
  const unclaimed = new Set([...before.keys()].filter((index) => !claimed.has(index)));

  for (const pairs of [same, (a: unknown, b: unknown) => resemble(a, b, same)]) {
    after.forEach((item, position) => {
      if (partners[position] !== -1 || !(isObject(item) || typeof item === 'function')) return;
      let tried = 0;
      for (const index of unclaimed) {
        if (tried++ === REACH) return;
        if (!pairs(before[index], item)) continue;
        partners[position] = index;
        unclaimed.delete(index);
        return;
      }
    });
  }
  return partners;
}
