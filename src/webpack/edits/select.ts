import { resolve } from 'node:path';
import { cannotReplay, type Draft } from '../../core/engine';
import {
  copy,
  Described,
  formatPath,
  isDeferred,
  isFunction,
  isObject,
  isPlain,
  isRegExp,
  messageOf,
  nameOf,
  own,
  SpecError,
  toList,
  type Fields,
  type Path,
} from '../../core/values';
import { show } from '../../core/wording';
import { pluginsOf } from '../options';
import type { Bundler } from '../project';
import {
  allRules,
  describeConditions,
  describeEffect,
  factsOf,
  isLoader,
  loaderName,
  loadersOf,
  matches,
  matchesIn,
  requestOf,
  rulesIn,
  sameCondition,
  takes,
  type Facts,
  type FoundRule,
} from '../rules';
import { noMatch, type NoMatch, type Selection } from './selector';

export interface Selected {
  path: Path;
  /** For a loader: its rule, and its position once `use` is a list. */
  rule?: Path;
  index?: number;
}

function names(rule: Fields, { resource }: Facts): boolean {
  const conditions = [rule.test, rule.glob && { glob: rule.glob }].filter(Boolean);
  return conditions.length > 0 && conditions.every((condition) => matches(condition, resource));
}

/** A file, as a selector names it. A bare name says nothing of its folder. */
interface Wanted {
  facts: Facts;
  bare: boolean;
  bundler: Bundler;
}

/** The branches that may take the file. For a bare name that would fall to the catch-all, `include` is overlooked. */
function branchesFor(holder: unknown, path: Path, { facts, bare, bundler }: Wanted): FoundRule[] {
  const { branches, settled } = matchesIn({ oneOf: own(holder, 'oneOf') }, path, facts, bundler);
  const last = settled ? branches.at(-1) : undefined;
  if (!bare || (last && names(last.rule, facts))) return branches;
  const before = last ? (last.path.at(-1) as number) : Infinity;
  const elsewhere = rulesIn(holder, 'oneOf', path).find(
    ({ rule, path: place }) =>
      (place.at(-1) as number) < before &&
      names(rule, facts) &&
      !takes(rule, facts) &&
      takes({ ...rule, include: undefined }, facts),
  );
  return elsewhere
    ? [...branches.filter((branch) => branch.path.at(-1)! < elsewhere.path.at(-1)!), elsewhere]
    : branches;
}

function rulesForFile(holder: unknown, path: Path, wanted: Wanted, named: boolean): FoundRule[] {
  const { facts } = wanted;
  const nested = rulesIn(holder, 'rules', path, (rule) => names(rule, facts) || (!rule.test && takes(rule, facts)));
  const branches = own(holder, 'oneOf') ? branchesFor(holder, path, wanted) : [];
  return [...nested, ...branches].flatMap((found) => {
    const { rule } = found;
    const chosen = named || names(rule, facts);
    const inner = rulesForFile(rule, found.path, wanted, chosen);
    // A rule that only groups others is skipped, in favour of the rules inside it.
    const groups = inner.length > 0 && loadersOf(rule).length === 0 && !rule.type;
    return (chosen || branches.includes(found)) && !groups ? [found, ...inner] : inner;
  });
}

function selectRules(
  holder: unknown,
  path: Path,
  { selector: { rule: wanted }, dir = '', bundler = 'webpack' }: Selection,
): FoundRule[] {
  if (typeof wanted === 'string') {
    const facts = factsOf(wanted);
    const file = facts.resource as string;
    return rulesForFile(
      holder,
      path,
      { facts: { ...facts, resource: resolve(dir, file) }, bare: !/[\\/]/.test(file), bundler },
      false,
    );
  }
  if (isFunction(wanted)) return allRules(holder, path, (rule) => wanted(copy(rule)));
  const { source } = wanted as RegExp;
  const isWanted = (test: unknown): boolean =>
    Array.isArray(test)
      ? test.some(isWanted)
      : (test as RegExp | undefined)?.source === source && sameCondition(test, wanted);
  return allRules(holder, path, (rule) => isWanted(rule.test));
}

function isWantedLoader(loader: unknown, wanted: unknown): boolean {
  if (typeof wanted === 'string') return isLoader(loader, wanted);
  const request = requestOf(loader);
  if (request === undefined) return false;
  return isFunction(wanted)
    ? Boolean(wanted(request, copy(own(loader, 'options'))))
    : matches(wanted, request.replaceAll('\\', '/'));
}

export function isPlugin(plugin: unknown, wanted: unknown): boolean {
  if (!isObject(plugin) && !isFunction(plugin)) return false;
  if (!isFunction(wanted)) return nameOf(plugin) === (typeof wanted === 'string' ? wanted : nameOf(wanted));
  const instance: unknown =
    isDeferred(plugin) && isFunction(plugin.$new) ? Object.create(plugin.$new.prototype) : plugin;
  return plugin === wanted || (wanted.prototype !== undefined && instance instanceof wanted);
}

/** The plugins among which a selection looks. */
export function pluginsFor(place: Draft, { within }: Selection): ReturnType<typeof pluginsOf> {
  return pluginsOf(place, within ? [[within, 'plugins']] : undefined);
}

/** An entry without a name is `main`. */
function selectEntries(place: Draft, selection: Selection): Selected[] | NoMatch {
  const { entry: wanted } = selection.selector;
  const entry = place.peek('entry').read();
  const all = isPlain(entry) ? Object.keys(entry) : entry === undefined ? [] : ['main'];
  const found = all.filter((name) => wanted === true || name === wanted || (isRegExp(wanted) && matches(wanted, name)));
  // Next's config for the edge often has no entries, and all of those is none.
  if (found.length === 0 && !(wanted === true && isPlain(entry)))
    return noMatch(
      selection,
      'entries',
      all.map((name) => [name]),
    );
  return found.map((name) => ({ path: isPlain(entry) ? ['entry', name] : ['entry'] }));
}

function find(place: Draft, selection: Selection): Selected[] | NoMatch {
  const { selector, inRule, classes = [selector.plugin] } = selection;
  for (const wanted of [selector.rule, selector.loader]) if (wanted instanceof Described) throw cannotReplay(wanted);
  if ('entry' in selector) return selectEntries(place, selection);
  if ('plugin' in selector) {
    const plugins = pluginsFor(place, selection);
    const found = plugins.filter(({ plugin }) => classes.some((wanted) => isPlugin(plugin, wanted)));
    const rows = (): string[][] =>
      plugins.map(({ plugin, path }) => [formatPath(path), typeof plugin === 'string' ? show(plugin) : nameOf(plugin)]);
    return found.length > 0 ? found : noMatch(selection, 'plugins', rows());
  }
  const path = inRule ? [] : ['module'];
  const holder = (inRule ? place : place.peek('module')).read();
  const rules = 'rule' in selector ? selectRules(holder, path, selection) : [{ rule: holder as Fields, path }];
  if ('rule' in selector && rules.length === 0) {
    const rows = allRules(holder, path).map((found) => [
      formatPath(found.path),
      describeConditions(found.rule),
      describeEffect(found.rule),
    ]);
    return noMatch(selection, 'rules', rows);
  }
  if (!('loader' in selector)) return rules.map((found) => ({ path: found.path }));
  const loadersAmong = (wanted: (loader: unknown) => boolean): (Selected & { loader: unknown })[] => {
    const has = (rule: Fields): boolean =>
      rule.use ? toList(rule.use).some((each) => each && wanted(each)) : wanted(rule);
    const inside =
      typeof selector.rule === 'string' ? [] : rules.flatMap((found) => allRules(found.rule, found.path, has));
    const all = new Map(
      [...rules, ...inside].filter(({ rule }) => isPlain(rule)).map((found) => [String(found.path), found]),
    );
    return [...all.values()].flatMap(({ rule, path: at }) =>
      loadersOf(rule)
        .filter(({ loader }) => wanted(loader))
        .map((each) => ({ ...each, rule: at, path: [...at, ...each.path] })),
    );
  };
  const found = loadersAmong((loader) => isWantedLoader(loader, selector.loader));
  const rows = (): string[][] =>
    loadersAmong(() => true).map((each) => [formatPath(each.path), loaderName(each.loader)]);
  return found.length > 0 ? found : noMatch(selection, 'loaders', rows());
}

/** Where the selected rules, loaders or plugins stand below `place`, in the order of the config. */
export function select(place: Draft, selection: Selection): Selected[] {
  let found;
  try {
    found = find(place, selection);
  } catch (cause) {
    if (cause instanceof SpecError) throw cause;
    throw new SpecError(`Looking for ${show(selection.selector)} failed: ${messageOf(cause)}`, { cause });
  }
  if (Array.isArray(found)) return found;
  if (selection.selector.optional) return [];
  throw found;
}
