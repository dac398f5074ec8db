import { extname } from 'node:path';
import { toList, type Path } from '../../core/values';
import { nearest } from '../../core/wording';
import { failedConditions, type Facts } from './conditions';
import { loadersOf } from './loaders';
import { rulesIn, type FoundRule } from './rules';

export interface Miss extends FoundRule {
  /** The first condition that the file fails. It may be that of a rule around this one. */
  failed: { path: Path; condition: unknown };
}

/** How far a rule's `test` is from the file: not at all, by a letter or two of the extension, or entirely. */
function distanceOf(tests: readonly unknown[], file: string): number {
  const words = tests.flatMap((test) => toList(test).join(' ').replaceAll('?', '').match(/\w+/g) ?? []);
  return tests.length === 0 ? 0 : nearest(extname(file).slice(1), words) ? 10 : 20;
}

/** The rules that come nearest to taking a file, nearest first. */
export function nearestMisses(
  module: unknown,
  facts: Facts,
  most: number,
): (Miss & { isNear: boolean; isAlike: boolean })[] {
  const misses: (Miss & { distance: number })[] = [];
  function visit(holder: unknown, path: Path, outer: Miss['failed'][]): void {
    for (const found of [...rulesIn(holder, 'rules', path), ...rulesIn(holder, 'oneOf', path)]) {
      const failed = [
        ...outer,
        ...failedConditions(found.rule, facts).map((name) => ({
          path: [...found.path, name],
          condition: found.rule[name],
        })),
      ];
      const tests = failed.filter((each) => each.path.at(-1) === 'test').map(({ condition }) => condition);
      if (failed[0] && (loadersOf(found.rule).length > 0 || found.rule.type))
        misses.push({
          ...found,
          failed: failed[0],
          distance: distanceOf(tests, String(facts.resource)) + failed.length,
        });
      visit(found.rule, found.path, failed);
    }
  }
  visit(module, ['module'], []);
  return misses
    .sort((a, b) => a.distance - b.distance)
    .slice(0, most)
    .map((miss) => ({ ...miss, isNear: miss.distance < 10, isAlike: miss.distance < 20 }));
}
