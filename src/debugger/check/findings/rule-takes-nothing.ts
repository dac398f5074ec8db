import { dig, equal, formatPath, isRegExp, own, toList, type Fields } from '../../../core/values';
import { conditionsOf, matches, sameCondition } from '../../../webpack/rules';
import type { Check } from '../finding';

/** The extensions of a RegExp such as `/\.(js|ts)$/`, if it tests nothing else. */
function extensionsOf(condition: unknown): string[] | undefined {
  const match = isRegExp(condition) ? /^\\\.(?:(\w+)|\((?:\?:)?([\w|]+)\))\$$/.exec(condition.source) : null;
  return (match?.[1] ?? match?.[2])?.toLowerCase().split('|');
}

/** Whether `outer` surely holds wherever `inner` does. */
function covers(outer: unknown, inner: unknown): boolean {
  if (Array.isArray(inner)) return inner.every((each) => covers(outer, each));
  if (Array.isArray(outer)) return outer.some((each) => covers(each, inner));
  if (sameCondition(outer, inner)) return true;
  // A RegExp that looks neither ahead nor at the end matches all that starts with what it has matched.
  const byStart = typeof outer === 'string' || (isRegExp(outer) && !/\$|\(\?[=!]|\\b/i.test(outer.source));
  if (typeof inner === 'string') return byStart && matches(outer, inner);
  if (isRegExp(inner) && isRegExp(outer) && /^[\w-]+$/.test(outer.source))
    return (
      /^[^|?*]*$/.test(inner.source) && inner.source.includes(outer.source) && (outer.ignoreCase || !inner.ignoreCase)
    );
  return extensionsOf(inner)?.every((extension) => extensionsOf(outer)?.includes(extension)) ?? false;
}

function reasonOf(rule: Fields, around: readonly Fields[]): [key: string, reason: string] | undefined {
  const empty = conditionsOf(rule).find((name) => name !== 'exclude' && equal(rule[name], []));
  if (empty) return [empty, `its ${empty} is an empty list`];
  if (typeof rule.resourceQuery === 'string' && /^[^?]/.test(rule.resourceQuery))
    return ['resourceQuery', 'a query starts with ?, and its resourceQuery does not'];
  const covered = ['test', 'include'].find(
    (name) => rule[name] && [rule, ...around].some(({ exclude }) => exclude && covers(exclude, rule[name])),
  );
  if (covered) return [covered, `exclude leaves out all that its ${covered} names`];
  const kinds = [...around, rule]
    .flatMap(({ test, include }) => [test, include].flatMap((each) => toList(own(each, 'and') ?? [each])))
    .map(extensionsOf)
    .filter(Boolean);
  const shared = kinds.reduce((a, b) => a!.filter((extension) => b!.includes(extension)), kinds[0]);
  return shared?.length === 0 && rule.test
    ? ['test', `a file cannot have each of the extensions ${kinds.map((each) => each!.join('|')).join(' and ')}`]
    : undefined;
}

export const ruleTakesNothing: Check = {
  id: 'rule-takes-nothing',
  summary: 'The conditions of a rule exclude each other.',
  *find(survey) {
    for (const { rule, path } of survey.rules) {
      const around = [...path.keys()]
        .filter((depth) => depth > 2 && depth % 2 === 1)
        .map((depth) => dig(survey.config, path.slice(0, depth)) as Fields);
      const [key, reason] = reasonOf(rule, around) ?? [];
      if (!key) continue;
      yield {
        severity: 'warning',
        message: `${formatPath(path)} can take no file: ${reason}.`,
        path: [...path, key],
        hint:
          key === 'include' && rule.exclude
            ? survey.advice(
                'To take more files, write widen(() => include(...)).',
                'All conditions of a rule must hold, so take that path out of exclude.',
              )
            : undefined,
      };
    }
  },
};
