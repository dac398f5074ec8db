import { formatPath, lineOf } from '../../engine';
import { allRules, conditionsOf, rulesIn, takes, type Facts, type FoundRule } from '../../webpack';
import type { Finding, Subject } from './finding';

/** A catch-all may leave some files out with `exclude`. It hides a branch if it takes all that the branch would. */
function hides({ rule: catchAll }: FoundRule, { rule: branch }: FoundRule, samples: readonly Facts[]): boolean {
  const conditions = conditionsOf(catchAll);
  if (conditions.some((name) => name !== 'exclude')) return false;
  const wanted = conditions.length === 0 ? undefined : samples.filter((facts) => takes(branch, facts));
  return !wanted || (wanted.length > 0 && wanted.every((facts) => takes(catchAll, facts)));
}

export function hiddenBranches({ config, blame }: Subject, samples: readonly Facts[]): Finding[] {
  return allRules(config.module, ['module']).flatMap(({ rule, path }) => {
    const branches = rulesIn(rule, 'oneOf', path);
    return branches.flatMap((branch, index): Finding[] => {
      const catchAll = branches.slice(0, index).find((earlier) => hides(earlier, branch, samples));
      if (!catchAll) return [];
      return [
        {
          severity: 'warning',
          message: `${formatPath(branch.path)} is never reached: it stands behind the catch-all ${formatPath(catchAll.path)}.`,
          path: branch.path,
          source: lineOf(blame.writerOf(branch.path)),
          also: [['catch-all at', lineOf(blame.historyOf(catchAll.path)[0]?.entry)]],
          hint: "Put it in front: before({ rule: 'a file that the catch-all takes' }, () => rule(...))",
        },
      ];
    });
  });
}
