import { formatPath, lineOf } from '../../engine';
import { allRules, conditionsOf, rulesIn, takes, type Facts, type FoundRule } from '../../webpack';
import type { Finding, Subject } from './finding';

/** A catch-all may leave some files out with `exclude`. It hides a branch if it takes all that the branch would. */
function hides({ rule: catchAll }: FoundRule, { rule: branch }: FoundRule, samples: readonly Facts[]): boolean {
  const wanted = conditionsOf(catchAll).length === 0 ? undefined : samples.filter((facts) => takes(branch, facts));
  return !wanted || (wanted.length > 0 && wanted.every((facts) => takes(catchAll, facts)));
}

export function hiddenBranches({ config, blame }: Subject, samples: readonly Facts[]): Finding[] {
  return allRules(config.module, ['module']).flatMap(({ rule, path }) => {
    const branches = rulesIn(rule, 'oneOf', path);
    const catchAlls: FoundRule[] = [];
    return branches.flatMap((branch): Finding[] => {
      const catchAll = catchAlls.find((earlier) => hides(earlier, branch, samples));
      if (conditionsOf(branch.rule).every((name) => name === 'exclude')) catchAlls.push(branch);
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
