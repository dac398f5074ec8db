import { equal, isPlain, own, type Fields } from '../../core/values';
import { differingConditions } from '../../webpack/rules';
import { joinLoaders } from './smart-loaders';

export interface Smart {
  /** The strategy for `use` or for `loaders`. */
  strategyFor(list: string): unknown;
}

function sameInAnyOrder(a: unknown, b: unknown): boolean {
  return Array.isArray(a) && Array.isArray(b) ? equal(a.toSorted(), b.toSorted()) : equal(a, b);
}

/** Whether webpack-merge 4 takes `later` for the same rule as `earlier`, and they really take the same files. */
function isSameRule(earlier: Fields, later: Fields): boolean {
  const scopes = ['include', 'exclude'];
  if (String(earlier.test) !== String(later.test) || (earlier.enforce || undefined) !== (later.enforce || undefined))
    return false;
  if (differingConditions(earlier, later).length > 0 || scopes.some((key) => !sameInAnyOrder(earlier[key], later[key])))
    return false;
  const [first, second] = [earlier, later].map(({ loader }) => loader && String(loader).split('?')[0]);
  return Boolean(earlier.test || earlier.include || earlier.exclude) || first === second;
}

function without(rule: Fields, keys: readonly string[]): Fields {
  return Object.fromEntries(Object.entries(rule).filter(([key]) => !keys.includes(key)));
}

function optionsOf(rule: Fields): Fields {
  return rule.options ? { options: rule.options } : rule.query ? { query: rule.query } : {};
}

function withLoadersOf(earlier: Fields, later: Fields, smart: Smart): Fields {
  if (later.loader)
    return { ...without(earlier, ['use', 'loaders', 'oneOf']), loader: later.loader, ...optionsOf(later) };
  const added = later.use || later.loaders;
  if (later.oneOf && !added) return without(earlier, ['use', 'loaders', 'loader', 'options', 'query']);
  const present = earlier.loader ? { loader: earlier.loader, ...optionsOf(earlier) } : earlier.use || earlier.loaders;
  if (!added) return earlier;
  if (!present) return { ...earlier, [later.use ? 'use' : 'loaders']: added };
  const list = earlier.use || later.use ? 'use' : 'loaders';
  const rest = earlier.loader ? without(earlier, ['loader', ...Object.keys(optionsOf(earlier))]) : earlier;
  return { ...rest, [list]: joinLoaders(present, added, smart.strategyFor(list)) };
}

/** The fields that say what a rule is, and those that `withLoadersOf` has dealt with. */
const SETTLED = ['test', 'loader', 'use', 'loaders'];

function laterWins(earlier: unknown, later: unknown): unknown {
  if (!isPlain(earlier) || !isPlain(later)) return later === undefined ? earlier : later;
  const fields = Object.entries(later).map(([key, value]) => [key, laterWins(own(earlier, key), value)]);
  return { ...earlier, ...Object.fromEntries(fields.filter(([, value]) => value !== undefined)) };
}

function join(earlier: Fields, later: Fields, smart: Smart): Fields {
  const uniteInner = (key: string): Fields =>
    Array.isArray(earlier[key]) && Array.isArray(later[key])
      ? { [key]: unite([], [...earlier[key], ...later[key]], { strategyFor: () => undefined }) }
      : {};
  const branches = uniteInner('oneOf');
  // Beside two lists of branches, the loaders of both rules still apply.
  const pair = branches.oneOf ? [earlier, later].map((rule) => without(rule, ['oneOf'])) : [earlier, later];
  const joined = withLoadersOf(pair[0]!, pair[1]!, smart);
  const others = without(later, [...SETTLED, ...(later.loader ? ['options', 'query'] : [])]);
  return { ...(laterWins(joined, others) as Fields), ...branches, ...uniteInner('rules') };
}

/** Joins each of `later` into the first rule that is the same. The others go to `fresh`, or else to the end. */
export function unite(
  earlier: readonly unknown[],
  later: readonly unknown[],
  smart: Smart,
  fresh?: unknown[],
): unknown[] {
  const rules = [...earlier];
  for (const rule of later) {
    const twin = isPlain(rule) ? rules.findIndex((each) => isPlain(each) && isSameRule(each, rule)) : -1;
    if (twin >= 0) rules[twin] = join(rules[twin] as Fields, rule as Fields, smart);
    else (fresh ?? rules).push(rule);
  }
  return rules;
}
