import { formatPath, isRegExp } from '../../../core/values';
import { show } from '../../../core/wording';
import { everyCondition, ON_FILES } from '../conditions';
import type { Check } from '../finding';

/** `^` and then a letter or a dot that must be there. A scheme, a drive or an alternative may still match. */
const ANCHORED = /^\^(\w|\\\.)(?![?*{])[^:]*$/;

export const anchoredName: Check = {
  id: 'anchored-name',
  *find(survey) {
    for (const { name, condition, path } of everyCondition(survey)) {
      if (!isRegExp(condition) || !ON_FILES.includes(name) || !ANCHORED.test(condition.source)) continue;
      if (condition.source.replace(/\([^()]*\)/g, '').includes('|')) continue;
      // Next names a package both so and by its path. The rule works, and is not the user's to mend.
      if (typeof path.at(-1) === 'number' && survey.isFromPackage(path)) continue;
      yield {
        severity: 'warning',
        message: `${formatPath(path)} is ${show(condition)}, but it is held against the absolute path, which never starts so.`,
        path,
        fix: survey.setting(path, new RegExp(`[\\\\/]${condition.source.slice(1)}`, condition.flags)),
        hint: 'To match a whole name, write [\\\\/] in place of the ^.',
      };
    }
  },
};
