import { isPlain, own } from '../../core/values';
import { joinLists, type CustomizeRule, type CustomizeRuleString } from './customize';
import { mergeFunction } from './merge';
import { RuleMerge } from './rule-merge';

export type Rules = { [key: string]: CustomizeRule | CustomizeRuleString | Rules };

/** A `merge` that joins the items of lists, such as rules and their loaders, when they match. */
export function mergeWithRules(
  rules: Rules,
): (firstConfiguration: object | object[], ...configurations: object[]) => object {
  return mergeFunction<object>('mergeWithRules', (site) => ({
    customizeArray(a, b, key) {
      const rule = key.split('.').reduce<unknown>(own, rules);
      return isPlain(rule) ? new RuleMerge(site).lists(a, b, rule) : rule && joinLists(a, b, rule);
    },
  }));
}
