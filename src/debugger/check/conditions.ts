import { isContainer, SHALLOW, toIndex, type Path } from '../../core/values';
import { conditionsOf } from '../../webpack/rules';
import type { Survey } from './survey';

export interface PlacedCondition {
  /** The rule's key that it stands under. */
  name: string;
  condition: unknown;
  path: Path;
}

/** The conditions that are held against the whole path of a file. */
export const ON_FILES = ['test', 'include', 'exclude', 'resource', 'realResource', 'issuer'];

/** Every condition of every rule, with those inside lists, `and`, `or` and `not`. */
export function everyCondition({ rules }: Survey): PlacedCondition[] {
  const inside = (name: string, condition: unknown, path: Path): PlacedCondition[] => [
    { name, condition, path },
    ...(isContainer(condition) && path.length < SHALLOW * 2 ? Object.entries(condition) : []).flatMap(([key, part]) =>
      inside(name, part, [...path, toIndex(key) ?? key]),
    ),
  ];
  return rules.flatMap(({ rule, path }) =>
    conditionsOf(rule).flatMap((name) => inside(name, rule[name], [...path, name])),
  );
}
