import { isContainer, SHALLOW, toIndex, type Fields, type Path } from '../../core/values';
import { conditionsOf } from '../../webpack/rules';
import type { Survey } from './survey';

export interface PlacedCondition {
  /** The key of the rule that holds it. */
  name: string;
  condition: unknown;
  path: Path;
  rule: Fields;
}

/** The conditions that are matched against the whole path of a file. */
export const ON_FILES = ['test', 'include', 'exclude', 'resource', 'realResource', 'issuer'];

/** Every condition of every rule, with those inside lists, `and`, `or` and `not`. */
export function everyCondition({ rules }: Survey): PlacedCondition[] {
  const inside = (rule: Fields, name: string, condition: unknown, path: Path): PlacedCondition[] => [
    { name, condition, path, rule },
    ...(isContainer(condition) && path.length < SHALLOW * 2 ? Object.entries(condition) : []).flatMap(([key, part]) =>
      inside(rule, name, part, [...path, toIndex(key) ?? key]),
    ),
  ];
  return rules.flatMap(({ rule, path }) =>
    conditionsOf(rule).flatMap((name) => inside(rule, name, rule[name], [...path, name])),
  );
}

/** Why it is unsafe to mend a condition that has not worked so far. */
export const TAKES_OTHER_FILES = 'The rule then takes other files than it does now, and the build may rely on those.';
