import { resolve } from 'node:path';
import {
  cannotReplay,
  copy,
  Described,
  didYouMean,
  formatPath,
  formatTable,
  isDeferred,
  isFunction,
  isObject,
  isPlain,
  isRegExp,
  messageOf,
  nameOf,
  Refusal,
  show,
  toList,
  type Draft,
  type Fields,
  type Path,
} from '../engine';
import { factsOf, matches, sameCondition, takes, type Facts } from './conditions';
import { isLoader, loaderName, loadersOf } from './loaders';
import { pluginsOf } from './plugins';
import { allRules, describeConditions, describeEffect, rulesIn, type FoundRule } from './rules';

export type Kind = 'rule' | 'loader' | 'plugin';

/** The plain arguments by which a command finds its targets. */
export interface Selection {
  selector: Fields;
  /** The folder that a file name is relative to. */
  dir?: string;
  /** Set when the command stands in a rule, and not at the top of the config. */
  inRule?: true;
}

export interface Selected {
  path: Path;
  /** For a loader: its rule, and its position once `use` is a list. */
  rule?: Path;
  index?: number;
}

/** A selector that found nothing. The script's compiler looks whether a later entry would have matched. */
export class NoMatch extends Refusal {}

const FIELDS: Record<string, [expected: string, accepts: (value: unknown) => boolean]> = {
  rule: ['a file name, a RegExp or a function', (value) => isName(value) || isRegExp(value) || isFunction(value)],
  loader: ['the name of a loader', isName],
  plugin: ['a class or its name', (value) => isName(value) || isFunction(value)],
  optional: ['true or false', (value) => typeof value === 'boolean' || value === undefined],
};

function isName(value: unknown): boolean {
  return typeof value === 'string' && value !== '';
}

export function checkSelector(selector: unknown): asserts selector is Fields {
  const hint =
    'A selector is { rule }, { loader }, { rule, loader } or { plugin }, with optional: true if it may miss.';
  if (!isPlain(selector)) throw new Refusal(`${show(selector)} is not a selector.`, { hint });
  for (const [key, value] of Object.entries(selector)) {
    if (!Object.hasOwn(FIELDS, key)) {
      throw new Refusal(`A selector has no field called ${key}.`, {
        hint: didYouMean(key, Object.keys(FIELDS)) ?? hint,
      });
    }
    const [expected, accepts] = FIELDS[key]!;
    if (!accepts(value)) throw new Refusal(`A selector's ${key} is ${expected}, not ${show(value)}.`);
  }
  if ('plugin' in selector === ('rule' in selector || 'loader' in selector)) {
    throw new Refusal(`${show(selector)} is not a selector.`, { hint });
  }
}

export function kindOf(selector: Fields): Kind {
  return 'plugin' in selector ? 'plugin' : 'loader' in selector ? 'loader' : 'rule';
}

function names(rule: Fields, { resource }: Facts): boolean {
  const conditions = [rule.test, rule.glob && { glob: rule.glob }].filter(Boolean);
  return conditions.length > 0 && conditions.every((condition) => matches(condition, resource));
}

/** The branch that webpack would take. A bare name says nothing of its folder, so `include` does not rule it out. */
function branchFor(branches: FoundRule[], facts: Facts, bare: boolean): FoundRule | undefined {
  const taken = branches.find(({ rule }) => {
    const unknown = takes(rule, facts);
    return unknown && (unknown.length === 0 || names(rule, facts));
  });
  if (!bare || (taken && names(taken.rule, facts))) return taken;
  const earlier = taken ? branches.slice(0, branches.indexOf(taken)) : branches;
  return earlier.find(({ rule }) => names(rule, facts) && takes({ ...rule, include: undefined }, facts)) ?? taken;
}

function rulesForFile(holder: unknown, path: Path, facts: Facts, bare: boolean, named: boolean): FoundRule[] {
  const nested = rulesIn(holder, 'rules', path).filter(
    ({ rule }) => names(rule, facts) || (!rule.test && takes(rule, facts)),
  );
  const branch = branchFor(rulesIn(holder, 'oneOf', path), facts, bare);
  return [...nested, ...(branch ? [branch] : [])].flatMap((found) => {
    const { rule } = found;
    const chosen = named || names(rule, facts);
    const inner = rulesForFile(rule, found.path, facts, bare, chosen);
    // A rule that only groups others stands back for them.
    const groups = inner.length > 0 && loadersOf(rule).length === 0 && !rule.type;
    return (chosen || found === branch) && !groups ? [found, ...inner] : inner;
  });
}

function selectRules(holder: unknown, path: Path, { selector: { rule: wanted }, dir = '' }: Selection): FoundRule[] {
  if (wanted instanceof Described) throw cannotReplay(wanted);
  if (typeof wanted === 'string') {
    const facts = factsOf(wanted);
    const file = facts.resource as string;
    return rulesForFile(holder, path, { ...facts, resource: resolve(dir, file) }, !/[\\/]/.test(file), false);
  }
  return allRules(holder, path).filter(({ rule }) =>
    isFunction(wanted) ? wanted(copy(rule)) : toList(rule.test).some((test) => sameCondition(test, wanted)),
  );
}

function isPlugin(plugin: unknown, wanted: unknown): boolean {
  if (!isObject(plugin) && !isFunction(plugin)) return false;
  if (!isFunction(wanted)) return nameOf(plugin) === (typeof wanted === 'string' ? wanted : nameOf(wanted));
  const instance: unknown =
    isDeferred(plugin) && isFunction(plugin.$new) ? Object.create(plugin.$new.prototype) : plugin;
  return plugin === wanted || (wanted.prototype !== undefined && instance instanceof wanted);
}

function noMatch({ selector }: Selection, among: string, rows: string[][]): NoMatch {
  const list = formatTable(rows.slice(0, 40)).map((row) => `  ${row}`);
  if (rows.length > 40) list.push(`  and ${rows.length - 40} more`);
  const there =
    rows.length > 0 ? `The ${among} at this point are:\n${list.join('\n')}` : `There are no ${among} at this point.`;
  return new NoMatch(`No ${kindOf(selector)} matches ${show(selector)}.`, { hint: there });
}

function find(place: Draft, selection: Selection): Selected[] | NoMatch {
  const { selector, inRule } = selection;
  if ('plugin' in selector) {
    const plugins = pluginsOf(place);
    const found = plugins.filter(({ plugin }) => isPlugin(plugin, selector.plugin));
    const rows = (): string[][] =>
      plugins.map(({ plugin, path }) => [formatPath(path), typeof plugin === 'string' ? show(plugin) : nameOf(plugin)]);
    return found.length > 0 ? found : noMatch(selection, 'plugins', rows());
  }
  const path = inRule ? [] : ['module'];
  const holder = (inRule ? place : place.peek('module')).read();
  let rules = 'rule' in selector ? selectRules(holder, path, selection) : [{ rule: holder as Fields, path }];
  if ('rule' in selector && rules.length === 0) {
    const rows = allRules(holder, path).map((found) => [
      formatPath(found.path),
      describeConditions(found.rule),
      describeEffect(found.rule),
    ]);
    return noMatch(selection, 'rules', rows);
  }
  if (!('loader' in selector)) return rules.map((found) => ({ path: found.path }));
  if (typeof selector.rule !== 'string') {
    const all = rules.flatMap((found) => (isPlain(found.rule) ? [found, ...allRules(found.rule, found.path)] : []));
    rules = [...new Map(all.map((found) => [String(found.path), found])).values()];
  }
  const loaders = rules.flatMap((found) =>
    loadersOf(found.rule).map((each) => ({ ...each, rule: found.path, path: [...found.path, ...each.path] })),
  );
  const found = loaders.filter(({ loader }) => isLoader(loader, selector.loader as string));
  const rows = (): string[][] => loaders.map((each) => [formatPath(each.path), loaderName(each.loader)]);
  return found.length > 0 ? found : noMatch(selection, 'loaders', rows());
}

/** Where the selected rules, loaders or plugins stand below `place`, in the order of the config. */
export function select(place: Draft, selection: Selection): Selected[] {
  let found;
  try {
    found = find(place, selection);
  } catch (cause) {
    if (cause instanceof Refusal) throw cause;
    throw new Refusal(`Looking for ${show(selection.selector)} failed: ${messageOf(cause)}`, { cause });
  }
  if (Array.isArray(found)) return found;
  if (selection.selector.optional) return [];
  throw found;
}
