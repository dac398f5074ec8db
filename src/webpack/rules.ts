import { isPlain, own, show, type Fields, type Path } from '../engine';
import { conditionsOf } from './conditions';
import { loaderName, loadersOf } from './loaders';

export interface FoundRule {
  rule: Fields;
  path: Path;
}

/** The rules in one list of `holder`, without its falsy entries and `'...'`. */
export function rulesIn(holder: unknown, list: 'rules' | 'oneOf' | 'defaultRules', path: Path): FoundRule[] {
  const rules = own(holder, list);
  if (!Array.isArray(rules)) return [];
  return rules.flatMap((rule, index) => (isPlain(rule) ? [{ rule, path: [...path, list, index] }] : []));
}

/** Every rule inside `holder`, which is `module` or a rule, parents first. */
export function allRules(holder: unknown, path: Path): FoundRule[] {
  const children = [...rulesIn(holder, 'rules', path), ...rulesIn(holder, 'oneOf', path)];
  return children.flatMap((found) => [found, ...allRules(found.rule, found.path)]);
}

export function describeConditions(rule: Fields): string {
  const conditions = conditionsOf(rule).map((name) => `${name}: ${show(rule[name], 50)}`);
  return conditions.join(', ') || 'any file';
}

export function describeEffect(rule: Fields): string {
  const loaders = loadersOf(rule).map((found) => loaderName(found.loader));
  return [...loaders, rule.type, rule.oneOf && 'oneOf', rule.rules && 'rules'].filter(Boolean).join(', ');
}
