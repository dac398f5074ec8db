import { own } from '../../core/values';
import { mergeValues, type Customize, type MergeOptions } from './plan';

export enum CustomizeRule {
  Match = 'match',
  Merge = 'merge',
  Append = 'append',
  Prepend = 'prepend',
  Replace = 'replace',
}

export type CustomizeRuleString = `${CustomizeRule}`;
export type Strategies = { [key: string]: CustomizeRule | CustomizeRuleString };

/** Steps are separated by `.` or `/`. A pattern with a `*` also covers the keys below what it matches. */
function matchesPattern(pattern: string, key: string): boolean {
  if (!pattern.includes('*')) return pattern === key;
  const steps = key.split(/[./]/);
  return pattern.split(/[./]/).every((wanted, depth) => {
    const step = steps[depth];
    if (wanted === '*' || step === undefined) return wanted === '*';
    return /[*?]/.test(wanted) ? new RegExp(wanted.replace(/[*?]/g, '.$&')).test(step) : wanted === step;
  });
}

export function joinLists(a: readonly unknown[], b: readonly unknown[], strategy: unknown): readonly unknown[] {
  return strategy === 'replace' ? b : strategy === 'prepend' ? [...b, ...a] : [...a, ...b];
}

export function joinObjects(a: unknown, b: unknown, strategy: unknown, options?: MergeOptions): unknown {
  return strategy === 'replace' ? b : strategy === 'prepend' ? mergeValues(b, a, options) : undefined;
}

/** A customizer from a table of keys, which may have wildcards, and `append`, `prepend` or `replace`. */
export function customizeArray(rules: Strategies): Customize {
  return (a, b, key) => {
    const pattern = Object.keys(rules).find((each) => matchesPattern(each, key));
    return pattern ? joinLists(a, b, rules[pattern]) : undefined;
  };
}

/** A customizer from a table of exact keys, and `append`, `prepend` or `replace`. */
export function customizeObject(rules: Strategies): Customize {
  return (a, b, key) => (own(rules, key) === 'append' ? mergeValues(a, b) : joinObjects(a, b, own(rules, key)));
}

/** A customizer that keeps, in the array at `key`, only the last item for each of `uniques`. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- the type that webpack-merge's users have written against
export function unique(key: string, uniques: string[], getter: (a: any) => string): Customize {
  return (a, b, at) => {
    if (at !== key) return false;
    const items: unknown[] = [...a, ...b];
    const identities = items.map((item) => {
      const name = getter(item);
      return uniques.includes(name) ? name : item;
    });
    const lastOf = new Map(identities.map((identity, index) => [identity, index]));
    return items.filter((_, index) => lastOf.get(identities[index]) === index);
  };
}
