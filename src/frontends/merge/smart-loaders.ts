import { isPlain, own, setKey, type Fields } from '../../core/values';

/** Merges by key, and arrays by index. */
function overlay(a: unknown, b: unknown): unknown {
  if (b === undefined) return a;
  if (Array.isArray(a) && Array.isArray(b))
    return Array.from({ length: Math.max(a.length, b.length) }, (_, i) => overlay(a[i], b[i]));
  if (!isPlain(a) || !isPlain(b) || a === b) return b;
  const merged: Fields = { ...a };
  for (const key of Object.keys(b)) setKey(merged, key, overlay(own(a, key), b[key]));
  return merged;
}

function sameLoader(a: unknown, b: unknown): boolean {
  const [first, second] = [a, b].map((loader) => own(loader, 'loader'));
  return typeof first === 'string' && typeof second === 'string'
    ? first.split('?')[0] === second.split('?')[0]
    : a === b;
}

/** The last position of the same loader, up to `limit`. As in webpack-merge 4, a limit of 0 is no limit. */
function lastUpTo(loaders: readonly unknown[], loader: unknown, limit: number): number {
  return loaders.findLastIndex((each, index) => (limit === 0 || index <= limit) && sameLoader(each, loader));
}

/** Weaves two chains into one that keeps the order of each, and the later one's where they disagree. */
function weave(earlier: readonly unknown[], later: readonly unknown[]): unknown[] {
  const waiting = [...earlier];
  // In the order in which webpack runs them, which is last first.
  const chain: unknown[] = [];
  const addOnce = (loader: unknown): unknown => chain.some((each) => sameLoader(each, loader)) || chain.push(loader);
  for (const [position, loader] of [...later.entries()].reverse()) {
    const twin = lastUpTo(earlier, loader, waiting.length - 1);
    if (twin < 0) {
      addOnce(loader);
      continue;
    }
    chain.push(
      ...waiting
        .splice(twin + 1)
        .reverse()
        .filter((each) => lastUpTo(later, each, position) < 0),
    );
    const partner = waiting.pop();
    chain.push(sameLoader(partner, loader) ? overlay(partner, loader) : partner);
  }
  waiting.reverse().forEach(addOnce);
  return chain.reverse();
}

function inFront(earlier: readonly unknown[], later: readonly unknown[]): unknown[] {
  const known = [...earlier];
  const fresh = later.filter((loader) => {
    const twin = known.findIndex((each) => sameLoader(each, loader));
    if (twin >= 0) known[twin] = overlay(known[twin], loader);
    return twin < 0;
  });
  return [...fresh, ...known];
}

/** The loaders of two rules that `merge.smart` joins. A loader without options comes out as its name. */
export function joinLoaders(earlier: unknown, later: unknown, strategy: unknown): unknown {
  if (strategy === 'replace') return later;
  const asObjects = (loaders: unknown): unknown[] =>
    [loaders].flat().map((loader) => (typeof loader === 'string' ? { loader } : loader));
  const joined = (strategy === 'prepend' ? inFront : weave)(asObjects(earlier), asObjects(later));
  return joined.map((loader) => (isPlain(loader) && !loader.options && !loader.query ? loader.loader : loader));
}
