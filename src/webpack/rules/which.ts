import { dirname, join, relative, sep } from 'node:path';
import { cannotReplay } from '../../core/engine';
import { Described, isFunction, own, toList, type AnyFunction, type Fields, type Path } from '../../core/values';
import { manifestAbove, type Bundler } from '../project';
import { conditionsOf, factsOf, takes, type Facts } from './conditions';
import { loadersOf, placeOfLoader } from './loaders';
import { rulesIn, type FoundRule } from './rules';

export interface TakenRule extends FoundRule {
  /** What webpack would also look at, and we were not given. Empty when the answer is certain. */
  dependsOn: string[];
  /** The rules inside it that take the request too. */
  inside: Matches;
  /** Set where it excludes another rule, though it stands in no `oneOf`. */
  isChoice?: boolean;
}

/** The rules of one holder that take a request. */
export interface Matches {
  rules: TakenRule[];
  /** The branches of its `oneOf` that may be the one. They exclude each other. */
  branches: TakenRule[];
  /** Whether one of them is taken for sure. */
  settled: boolean;
}

export interface RunningLoader {
  loader: unknown;
  path: Path;
  enforce: unknown;
  dependsOn: string[];
}

/** The facts of a request, with those of the nearest package.json. Its file is an absolute path. */
export function factsFor(request: string, config: Fields): Facts {
  const facts = factsOf(request);
  const file = facts.resource as string;
  const { dir, manifest } = manifestAbove(dirname(file)) ?? {};
  const descriptionRelativePath = dir ? `./${relative(dir, file).replaceAll(sep, '/')}` : '';
  return { ...facts, descriptionData: manifest, descriptionRelativePath, compiler: config.name ?? '' };
}

function union(...lists: readonly string[][]): string[] {
  return [...new Set(lists.flat())];
}

/** Rspack drops a condition that is `''`, where webpack takes it for "empty". */
function asRspackReads(rule: Fields): Fields {
  return Object.fromEntries(Object.entries(rule).filter(([, value]) => value !== ''));
}

export function matchesIn(
  holder: unknown,
  path: Path,
  facts: Facts,
  bundler: Bundler,
  inherited: string[] = [],
): Matches {
  const matches: Matches = { rules: [], branches: [], settled: false };
  const test = (rule: Fields): false | string[] => takes(bundler === 'rspack' ? asRspackReads(rule) : rule, facts);
  const taken = (found: FoundRule, dependsOn: string[]): TakenRule => ({
    ...found,
    dependsOn,
    inside: matchesIn(found.rule, found.path, facts, bundler, dependsOn),
  });
  for (const list of ['defaultRules', 'rules'] as const) {
    for (const found of rulesIn(holder, list, path, test)) {
      matches.rules.push(taken(found, union(inherited, test(found.rule) || [])));
    }
  }
  // A branch that may or may not be taken leaves the later ones in doubt as well.
  let doubt = inherited;
  for (const found of rulesIn(holder, 'oneOf', path)) {
    const unknown = test(found.rule);
    if (!unknown) continue;
    const branch = taken(found, union(doubt, unknown));
    // Where none of a branch's own `oneOf` matches, Rspack applies the branch and goes on to the next.
    const mayGoOn = bundler === 'rspack' && Array.isArray(found.rule.oneOf) && !branch.inside.settled;
    const goesOn = mayGoOn && branch.inside.branches.length === 0;
    (goesOn ? matches.rules : matches.branches).push(branch);
    if (!goesOn)
      doubt = union(branch.dependsOn, ...(mayGoOn ? branch.inside.branches.map((each) => each.dependsOn) : []));
    if ((matches.settled = unknown.length === 0 && !mayGoOn)) break;
  }
  return matches;
}

/** Every rule that may take the request, parents first. */
export function allTaken({ rules, branches }: Matches): TakenRule[] {
  return [...rules, ...branches].flatMap((rule) => [rule, ...allTaken(rule.inside)]);
}

const IMPORTERS = 'js jsx mjs ts tsx vue svelte css scss sass less styl html md'.split(' ');
const DEPENDENCIES = ['esm', 'commonjs', 'url', 'worker'];

/**
 * Rules that depend on the import may exclude each other, as one for scripts and one for styles do. If no made-up import
 * meets them all, this gives the sets of them that one does meet.
 */
function exclusiveSets(rules: readonly TakenRule[], facts: Facts): TakenRule[][] | undefined {
  const folder = dirname(String(facts.resource));
  const imports = IMPORTERS.flatMap((extension) =>
    DEPENDENCIES.map((dependency) => ({ ...facts, issuer: join(folder, `file.${extension}`), dependency })),
  );
  const sets = imports.map((each) => rules.filter(({ rule }) => takes(rule, each)));
  const unmet = rules.filter((rule) => !sets.some((set) => set.includes(rule)));
  if (sets.some((set) => set.length + unmet.length === rules.length)) return undefined;
  const distinct = new Map(sets.map((set) => [set.map(({ path }) => path).join(), set]));
  const isNone = (set: TakenRule[]): number => Number(set.length === 0);
  return [...distinct.values()]
    .sort((a, b) => isNone(a) - isNone(b))
    .map((set) => [...set.map((rule) => ({ ...rule, isChoice: true })), ...unmet]);
}

/** Each set of rules that can apply together, up to `most` of them. Only a build knows which it is. */
function alternativesOf({ rules, branches, settled }: Matches, facts: Facts, most: number): TakenRule[][] {
  const through = (rule: TakenRule): TakenRule[][] =>
    alternativesOf(rule.inside, facts, most).map((inner) => [rule, ...inner]);
  const combine = (choices: TakenRule[][][]): TakenRule[][] =>
    choices.reduce(
      (sets, options) => sets.flatMap((set) => options.map((option) => [...set, ...option])).slice(0, most),
      [[]],
    );
  const open = rules.filter(
    ({ rule }) => (rule.issuer && !('issuer' in facts)) || (rule.dependency && !('dependency' in facts)),
  );
  const sets = (open.length > 1 && exclusiveSets(open, facts)) || [open];
  const ways = sets.flatMap((set) => {
    const taken = rules.flatMap((rule) => (open.includes(rule) ? set.filter(({ path }) => path === rule.path) : rule));
    return combine(taken.map(through));
  });
  return combine([ways, [...branches.flatMap(through), ...(settled ? [] : [[]])]]);
}

/** Asks a `use` function, and notes if it looks at what we cannot tell it. */
function callUse(use: AnyFunction, facts: Facts, dependsOn: string[]): readonly unknown[] {
  const info = { ...facts, realResource: facts.resource, resourceQuery: facts.query, resourceFragment: facts.fragment };
  for (const fact of ['issuer', 'issuerLayer', 'dependency'].filter((each) => !(each in facts))) {
    Object.defineProperty(info, fact, { get: () => (dependsOn.includes(fact) || dependsOn.push(fact), '') });
  }
  return toList(use(info)).filter(Boolean);
}

function loadersOfRule({ rule, path, dependsOn: inherited }: Omit<TakenRule, 'inside'>, facts: Facts): RunningLoader[] {
  return loadersOf(rule).flatMap((found) => {
    if (found.loader instanceof Described) throw cannotReplay(found.loader);
    const dependsOn = union(inherited, own(found.loader, 'sourceTest') === undefined ? [] : ['content']);
    const loaders = isFunction(found.loader) ? callUse(found.loader, facts, dependsOn) : [found.loader];
    return loaders.map((loader) => ({ loader, path: placeOfLoader(path, found), enforce: rule.enforce, dependsOn }));
  });
}

/** The loaders of these rules, in the order in which webpack runs them. */
export function runningLoaders(rules: readonly Omit<TakenRule, 'inside'>[], facts: Facts): RunningLoader[] {
  const listed = rules.flatMap((rule) => loadersOfRule(rule, facts)).reverse();
  return ['pre', undefined, 'post'].flatMap((stage) =>
    listed.filter(({ enforce }) => (enforce || undefined) === stage),
  );
}

/** Whether a rule does anything to the file, and does not just hold other rules. */
export function hasEffect(rule: Fields): boolean {
  const effects = Object.keys(rule).filter((key) => rule[key] !== undefined && !conditionsOf(rule).includes(key));
  return effects.some((key) => key !== 'oneOf' && key !== 'rules') || effects.length === 0;
}

/** One way that a file may go. */
export interface Route {
  rules: TakenRule[];
  loaders: RunningLoader[];
  /** The last rule that gives a module type. */
  typed: TakenRule | undefined;
  /** The branches that lead here, of those that only a build can choose between. */
  choices: TakenRule[];
}

export const MOST_ROUTES = 64;

/** The ways that a file may go, of which only one is taken. There is one more than `MOST_ROUTES` if there are more. */
export function routesOf(matches: Matches, facts: Facts): Route[] {
  return alternativesOf(matches, facts, MOST_ROUTES + 1).map((rules) => ({
    rules,
    loaders: runningLoaders(rules, facts),
    typed: rules.findLast(({ rule }) => rule.type),
    choices: rules.filter(
      ({ path, dependsOn, isChoice }) => isChoice || (path.at(-2) === 'oneOf' && dependsOn.length > 0),
    ),
  }));
}
