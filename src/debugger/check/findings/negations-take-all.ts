import { formatPath, isPlain } from '../../../core/values';
import { show } from '../../../core/wording';
import { sameCondition } from '../../../webpack/rules';
import { TAKES_OTHER_FILES, everyCondition } from '../conditions';
import type { Check } from '../finding';

export const negationsTakeAll: Check = {
  id: 'negations-take-all',
  summary: 'Two negated conditions in a list together take every file.',
  *find(survey) {
    for (const { condition, path } of everyCondition(survey)) {
      if (!Array.isArray(condition) || path.at(-1) === 'and') continue;
      const negated = condition
        .filter((each) => isPlain(each) && each.not && Object.keys(each).length === 1)
        .map((each) => each.not);
      if (negated.every((each) => sameCondition(each, negated[0]))) continue;
      yield {
        severity: 'warning',
        message: `${formatPath(path)} has ${negated.length} "not" conditions in a list. A file needs to pass only one of them, so it is left out only if all of them name it.`,
        path,
        ...(negated.length === condition.length && { fix: survey.setting(path, { not: negated.flat() }) }),
        unsafe: TAKES_OTHER_FILES,
        hint: survey.advice(
          'For both to hold, give the second in narrow(() => ...).',
          `Write one: { not: ${show(negated.flat())} }`,
        ),
      };
    }
  },
};
