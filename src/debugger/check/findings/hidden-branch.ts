import { formatPath, nest } from '../../../core/values';
import { conditionsOf, rulesIn, takes, type FoundRule } from '../../../webpack/rules';
import type { Check } from '../finding';
import type { Survey } from '../survey';

/** A catch-all may leave some files out with `exclude`. It hides a branch if it takes all that the branch would. */
function hides({ rule: catchAll }: FoundRule, { rule: branch }: FoundRule, survey: Survey): boolean {
  if (survey.project.bundler === 'rspack' && catchAll.oneOf) return false;
  const wanted =
    conditionsOf(catchAll).length === 0 ? undefined : survey.samples().filter((facts) => takes(branch, facts));
  return !wanted || (wanted.length > 0 && wanted.every((facts) => takes(catchAll, facts)));
}

export const hiddenBranch: Check = {
  id: 'hidden-branch',
  summary: 'A oneOf branch comes after a catch-all.',
  *find(survey) {
    // A condition threw for one of the sample files.
    if (survey.thrown) return;
    for (const { rule, path } of survey.rules) {
      const catchAlls: FoundRule[] = [];
      for (const branch of rulesIn(rule, 'oneOf', path)) {
        const catchAll = catchAlls.find((earlier) => hides(earlier, branch, survey));
        if (conditionsOf(branch.rule).every((name) => name === 'exclude')) catchAlls.push(branch);
        if (!catchAll) continue;
        const [index, ahead] = [branch.path.at(-1) as number, catchAll.path.at(-1) as number];
        const order = [...(rule.oneOf as unknown[]).keys()].toSpliced(index, 1).toSpliced(ahead, 0, index);
        yield {
          unsafe: 'The branch then takes files that the catch-all, or a branch between the two, takes now.',
          fix: nest([...path, 'oneOf'], { $reorder: order }),
          severity: 'warning',
          message: `${formatPath(branch.path)} is never reached: it comes after the catch-all ${formatPath(catchAll.path)}.`,
          path: branch.path,
          also: ['catch-all at', catchAll.path],
          hint: survey.advice(
            "Put it in front: before({ rule: 'a file that the catch-all takes' }, () => rule(...))",
            'Move it in front of the catch-all.',
          ),
        };
      }
    }
  },
};
