import { isPlain, own, type Fields, type Path } from '../../core/values';
import { show } from '../../core/wording';
import { conditionsOf } from './conditions';
import { loaderName, loadersOf } from './loaders';

export interface FoundRule {
  rule: Fields;
  path: Path;
}

/** The rules in one list of `holder`, without its falsy entries and `'...'`. */
export function rulesIn(
  holder: unknown,
  list: 'rules' | 'oneOf' | 'defaultRules',
  path: Path,
  wanted?: (rule: Fields) => unknown,
): FoundRule[] {
  const rules = own(holder, list);
  const found: FoundRule[] = [];
  for (let index = 0; Array.isArray(rules) && index < rules.length; index++) {
    const rule: unknown = rules[index];
    if (isPlain(rule) && (!wanted || wanted(rule))) found.push({ rule, path: [...path, list, index] });
  }
  return found;
}

/** Every rule inside `holder`, which is `module` or a rule, parents first. */
export function allRules(
  holder: unknown,
  path: Path,
  wanted?: (rule: Fields) => unknown,
  found: FoundRule[] = [],
): FoundRule[] {
  const leadsOn = wanted && ((rule: Fields): unknown => rule.rules || rule.oneOf || wanted(rule));
  for (const list of ['rules', 'oneOf'] as const) {
    for (const each of rulesIn(holder, list, path, leadsOn)) {
      const holds = each.rule.rules || each.rule.oneOf;
      if (!holds || !wanted || wanted(each.rule)) found.push(each);
      if (holds) allRules(each.rule, each.path, wanted, found);
    }
  }
  return found;
}

export function describeConditions(rule: Fields): string {
  const conditions = conditionsOf(rule).map((name) => `${name}: ${show(rule[name], 50)}`);
  return conditions.join(', ') || 'any file';
}

export function describeEffect(rule: Fields): string {
  const loaders = loadersOf(rule).map((found) => loaderName(found.loader));
  return [...loaders, rule.type, rule.oneOf && 'oneOf', rule.rules && 'rules'].filter(Boolean).join(', ');
}
