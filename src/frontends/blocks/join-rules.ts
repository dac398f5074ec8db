import { resultOf } from '../../core/engine';
import { equal, isPlain, type Fields } from '../../core/values';
import {
  addBabelItems,
  conditionsOf,
  differingConditions,
  isLoader,
  loadersOf,
  requestOf,
  unfoldLoader,
} from '../../webpack/rules';
import { mergeValues } from '../merge';

function takeSameFiles(a: Fields, b: Fields): boolean {
  const conditions = conditionsOf({ ...a, ...b });
  if (conditions.length === 0 || a.enforce !== b.enforce || [a, b].some((rule) => rule.oneOf || rule.rules))
    return false;
  return differingConditions(a, b).length === 0;
}

function chainOf(rule: Fields): unknown[] {
  const { loader: name, options } = rule;
  return loadersOf(rule).map(({ loader }) =>
    loader === rule ? { loader: name, ...(options !== undefined && { options }) } : loader,
  );
}

/** Presets and the like add up, but a block that is used twice does not repeat them. */
function withoutRepeats(a: unknown[], b: unknown[], key: string): unknown {
  const fresh = b.filter((item) => !a.some((each) => equal(each, item)));
  const list = key.split('.').at(-1);
  if (!key.startsWith('babel') || (list !== 'presets' && list !== 'plugins')) return [...a, ...fresh];
  return resultOf(
    a,
    addBabelItems(list, a, fresh, false, (options, more) => ({ $set: mergeValues(options, more) })),
  );
}

function joinChains(earlier: unknown[], later: unknown[]): unknown[] {
  const chain = [...earlier];
  let end = chain.length;
  // Going backwards puts a new loader in front of a shared one that it came before.
  for (const loader of later.toReversed()) {
    const request = requestOf(loader);
    const twin = chain.findIndex((each) => request !== undefined && requestOf(each) === request);
    if (twin < 0) chain.splice(end, 0, loader);
    else if (!equal(chain[twin], loader)) {
      chain[twin] = mergeValues(
        unfoldLoader(chain[twin]),
        unfoldLoader(loader),
        { customizeArray: withoutRepeats },
        isLoader(loader, 'babel-loader') ? 'babel' : '',
      );
    }
    if (twin >= 0) end = Math.min(end, twin);
  }
  return chain;
}

function join(earlier: Fields, later: Fields): Fields {
  const rest = (rule: Fields, ignored: string[]): Fields =>
    Object.fromEntries(Object.entries(rule).filter(([key]) => !['use', 'loader', 'options', ...ignored].includes(key)));
  const use = joinChains(chainOf(earlier), chainOf(later));
  const fields = mergeValues(rest(earlier, []), rest(later, conditionsOf(later))) as Fields;
  return use.length > 0 ? { ...fields, use } : fields;
}

/** Adds rules to a list. One that takes the same files as an earlier one joins it, with its loaders after the others. */
export function joinRules(earlier: readonly unknown[], later: readonly unknown[]): unknown[] {
  const rules = [...earlier];
  for (const rule of later) {
    const twin = isPlain(rule) ? rules.findIndex((each) => isPlain(each) && takeSameFiles(each, rule)) : -1;
    if (twin < 0) rules.push(rule);
    else rules[twin] = join(rules[twin] as Fields, rule as Fields);
  }
  return rules;
}
