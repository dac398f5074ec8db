import { isPlain, own, specBetween, type Draft, type Spec } from '../engine';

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

/** Joins aliases when either side has the array form. As in the object form, the later one of a name wins. */
export function addAliases(place: Draft, value: unknown, first: boolean): Spec {
  const given = new Map(asList(value).map((alias) => [keyOf(alias), alias]));
  const all = new Map([
    ...(first ? given : []),
    ...asList(place.read()).map((alias) => [keyOf(alias), alias] as const),
    ...given,
  ]);
  return specBetween(place.read(), [...all.values()]);
}
