import type { Site } from '../../core/source';
import { isPlain, own, setKey, shallowCopy, toList, type Fields } from '../../core/values';
import { differingConditions, loadersOf, requestOf, sameCondition } from '../../webpack/rules';
import { joinLists } from './customize';
import { mergeValues } from './plan';
import { typeError } from './run';

/** Merges two lists by rules. docs/merge.md has the definition. */
export class RuleMerge {
  constructor(private readonly site: Site) {}

  lists(a: readonly unknown[], b: readonly unknown[], rules: Fields): unknown[] {
    const joined = new Set<number>();
    const merged = a.map((item) => {
      const partners = b.filter((other, index) => this.belongTogether(item, other, rules) && joined.add(index));
      return isPlain(item) && partners.length > 0 ? this.items(item, partners as Fields[], rules) : item;
    });
    return [...merged, ...b.filter((_, index) => !joined.has(index))];
  }

  private belongTogether(a: unknown, b: unknown, rules: Fields): boolean {
    if (!isPlain(a) || !isPlain(b)) return a === b;
    const matched = Object.keys(rules).every(
      (key) => rules[key] !== 'match' || sameCondition(own(a, key), own(b, key)),
    );
    return matched && !this.takeOtherFiles(a, b, rules) && !this.stayApart(a, b, rules);
  }

  /** Of rules that have matched, one may give the other an `include` or `exclude`. All else needs a strategy. */
  private takeOtherFiles(a: Fields, b: Fields, rules: Fields): boolean {
    const hasMatched = Object.keys(rules).some((key) => rules[key] === 'match' && own(a, key) !== undefined);
    const narrows = (key: string): boolean =>
      hasMatched &&
      (key === 'include' || key === 'exclude') &&
      !(a[key] && b[key]) &&
      !(a.type && b.type && a.type !== b.type);
    return differingConditions(a, b).some((key) => !own(rules, key) && !narrows(key));
  }

  /** Joining these would put one rule's conditions on the other's loaders, or make a rule that webpack refuses. */
  private stayApart(a: Fields, b: Fields, rules: Fields): boolean {
    if ((a.loader && b.use) || (a.use && b.loader)) return true;
    if (typeof rules.use === 'string' || typeof rules.loader === 'string') return false;
    const [first = [], second = []] = [a, b].map((rule) =>
      loadersOf(rule).map(({ loader }) => requestOf(loader) ?? loader),
    );
    if (first.length + second.length === 0 || first.some((loader) => second.includes(loader))) return false;
    const fields = Object.keys(second.length > 0 ? { ...a, ...b } : b);
    return fields.some((key) => key !== 'use' && !own(rules, key) && !sameCondition(own(a, key), own(b, key)));
  }

  private items(item: Fields, partners: readonly Fields[], rules: Fields, nested = false): Fields {
    const merged = shallowCopy(item);
    for (const key of new Set(partners.flatMap(Object.keys))) {
      const values = [item, ...partners].map((each) => own(each, key)).filter((value) => value !== undefined);
      if (values.length > 0) setKey(merged, key, this.field(key, values, own(rules, key), nested));
    }
    return merged;
  }

  private field(key: string, [first, ...later]: unknown[], rule: unknown, nested: boolean): unknown {
    if (later.length === 0 || rule === 'match') return first;
    const values = [first, ...later];
    if (rule === 'replace') return later.at(-1);
    if (rule === 'append' || rule === 'prepend') {
      // webpack-merge refuses this in a field of an item, and not further in.
      if (nested && !values.every(Array.isArray))
        return values.reduce((a, b) => (rule === 'append' || !isPlain(b) ? mergeValues(a, b) : mergeValues(b, a)));
      if (!values.every(Array.isArray)) throw typeError(`Trying to ${rule} non-arrays`, this.site);
      return (values as (readonly unknown[])[]).reduce((a, b) => joinLists(a, b, rule));
    }
    if (rule === 'merge' && !nested && !values.every(isPlain))
      throw typeError('Trying to merge non-objects', this.site);
    const single = !values.some(Array.isArray);
    if (isPlain(rule) && single && values.every(isPlain) && !Object.values(rule).includes('match')) {
      return this.items(first as Fields, later as Fields[], rule, true);
    }
    // One loader is a list of one.
    if (isPlain(rule) || (key === 'use' && rule === undefined && !values.every(Array.isArray))) {
      const list = this.lists(toList(first), later.flat(), isPlain(rule) ? rule : { loader: 'match' });
      return single && list.length === 1 ? list[0] : list;
    }
    return values.reduce((a, b) => mergeValues(a, b));
  }
}
