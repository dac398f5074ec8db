import type { Draft } from '../../core/engine';
import { specBetween } from '../../core/history';
import { isPlain, own, type Spec } from '../../core/values';

function asList(aliases: unknown): unknown[] {
  if (!isPlain(aliases)) return [aliases].flat();
  return Object.entries(aliases)
    .filter(([, alias]) => alias !== undefined)
    .map(([key, alias]) =>
      key.endsWith('$') ? { name: key.slice(0, -1), alias, onlyModule: true } : { name: key, alias },
    );
}

function keyOf(alias: unknown): string {
  return `${own(alias, 'name')}${own(alias, 'onlyModule') ? '$' : ''}`;
}

/** Joins aliases where their order is at stake: webpack takes the first that fits. The later one of a name wins. */
export function addAliases(place: Draft, value: unknown, first: boolean): Spec {
  if (place.isPlain && isPlain(value)) {
    const given = Object.fromEntries(Object.entries(value).filter(([, target]) => target !== undefined));
    return { $merge: given, $reorder: Object.keys(given) };
  }
  const present = place.read();
  const [earlier, given] = [asList(present), asList(value)];
  const named = (list: unknown[]): Map<string, unknown> =>
    new Map(list.toReversed().map((alias) => [keyOf(alias), alias]));
  const [before, now] = [named(earlier), named(given)];
  const all = first
    ? [...given, ...earlier.filter((alias) => !now.has(keyOf(alias)))]
    : [
        ...earlier.map((alias) => now.get(keyOf(alias)) ?? alias),
        ...given.filter((alias) => !before.has(keyOf(alias))),
      ];
  return specBetween(present, all);
}
