import { readFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { isFunction, own, toList, type Fields, type Path } from '../engine';
import { factsOf, loadersOf, rulesIn, takes, type Facts, type FoundRule } from '../webpack';

export interface TakenRule extends FoundRule {
  /** What webpack would also look at, and we were not given. Empty when the answer is certain. */
  dependsOn: string[];
}

export interface RunningLoader {
  loader: unknown;
  path: Path;
  enforce: unknown;
  dependsOn: string[];
}

/** The nearest package.json, which `descriptionData` looks at. */
function description(file: string): Facts {
  for (let dir = dirname(file); ; dir = dirname(dir)) {
    try {
      const descriptionData: unknown = JSON.parse(readFileSync(join(dir, 'package.json'), 'utf8'));
      return { descriptionData, descriptionRelativePath: `./${relative(dir, file).replaceAll(sep, '/')}` };
    } catch {
      if (dir === dirname(dir)) return { descriptionData: undefined, descriptionRelativePath: '' };
    }
  }
}

/** All that can be known of a request without a build. Its file is an absolute path. */
export function factsFor(request: string, config: Fields): Facts {
  const facts = factsOf(request);
  return { ...facts, ...description(facts.resource as string), compiler: config.name ?? '' };
}

function union(...lists: readonly string[][]): string[] {
  return [...new Set(lists.flat())];
}

function rulesInside(
  holder: unknown,
  path: Path,
  facts: Facts,
  inherited: string[],
  list: 'rules' | 'defaultRules' = 'rules',
): TakenRule[] {
  const taken: TakenRule[] = [];
  const take = (found: FoundRule, dependsOn: string[]): void => {
    taken.push({ ...found, dependsOn }, ...rulesInside(found.rule, found.path, facts, dependsOn));
  };
  for (const found of rulesIn(holder, list, path)) {
    const unknown = takes(found.rule, facts);
    if (unknown) take(found, union(inherited, unknown));
  }
  // A branch that may or may not be taken leaves the later ones in doubt as well.
  let doubt = inherited;
  for (const found of rulesIn(holder, 'oneOf', path)) {
    const unknown = takes(found.rule, facts);
    if (unknown) take(found, (doubt = union(doubt, unknown)));
    if (unknown && unknown.length === 0) break;
  }
  return taken;
}

/** Asks a `use` function, and notes if it looks at what we cannot tell it. */
function callUse(use: (info: unknown) => unknown, facts: Facts, dependsOn: string[]): readonly unknown[] {
  const info = { ...facts, realResource: facts.resource, resourceQuery: facts.query, resourceFragment: facts.fragment };
  for (const fact of ['issuer', 'issuerLayer', 'dependency']) {
    Object.defineProperty(info, fact, { get: () => (dependsOn.includes(fact) || dependsOn.push(fact), '') });
  }
  return toList(use(info)).filter(Boolean);
}

function loadersOfRule({ rule, path, dependsOn: inherited }: TakenRule, facts: Facts): RunningLoader[] {
  return loadersOf(rule).flatMap((found) => {
    const dependsOn = union(inherited, own(found.loader, 'sourceTest') === undefined ? [] : ['content']);
    const loaders = isFunction(found.loader) ? callUse(found.loader, facts, dependsOn) : [found.loader];
    const place = [...path, ...(found.path.length > 0 ? found.path : ['loader'])];
    return loaders.map((loader) => ({ loader, path: place, enforce: rule.enforce, dependsOn }));
  });
}

/** The rules that take a request, and their loaders in the order in which webpack runs them. */
export function which({ module }: Fields, facts: Facts): { rules: TakenRule[]; loaders: RunningLoader[] } {
  const rules = (['defaultRules', 'rules'] as const).flatMap((list) =>
    rulesInside(module, ['module'], facts, [], list),
  );
  const listed = rules.flatMap((rule) => loadersOfRule(rule, facts)).reverse();
  const loaders = ['pre', undefined, 'post'].flatMap((stage) =>
    listed.filter(({ enforce }) => (enforce || undefined) === stage),
  );
  return { rules, loaders };
}
