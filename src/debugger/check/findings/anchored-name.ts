import { formatPath, isRegExp } from '../../../core/values';
import { show } from '../../../core/wording';
import { TAKES_OTHER_FILES, everyCondition, ON_FILES } from '../conditions';
import type { Check } from '../finding';

/** `^` and then a letter or a dot that must be there. A scheme, a drive or an alternative may still match. */
const ANCHORED = /^\^(\w|\\\.)(?![?*{])[^:]*$/;

/** The name of one file, or node_modules, means the same at any depth. A path or a prefix may be meant from the project's folder. */
function isWholeName(source: string): boolean {
  return source.startsWith('^node_modules') || (source.endsWith('$') && !/\/|\.[*+]/.test(source));
}

export const anchoredName: Check = {
  id: 'anchored-name',
  summary: "A RegExp for the start of a file's name is matched against an absolute path.",
  *find(survey) {
    for (const { name, condition, path } of everyCondition(survey)) {
      if (!isRegExp(condition) || !ON_FILES.includes(name) || !ANCHORED.test(condition.source)) continue;
      if (condition.source.replace(/\([^()]*\)/g, '').includes('|')) continue;
      // Next lists a package both by such a pattern and by its path. The rule works, and the user did not write it.
      if (typeof path.at(-1) === 'number' && survey.isFromPackage(path)) continue;
      yield {
        severity: 'warning',
        message: `${formatPath(path)} is ${show(condition)}, but it is matched against the absolute path, which never starts that way.`,
        path,
        fix: survey.setting(path, new RegExp(`[\\\\/]${condition.source.slice(1)}`, condition.flags)),
        unsafe: isWholeName(condition.source)
          ? TAKES_OTHER_FILES
          : 'The pattern then matches in any folder, also in those of packages and in those above the project.',
        hint: 'To match a whole name, write [\\\\/] in place of the ^.',
      };
    }
  },
};
