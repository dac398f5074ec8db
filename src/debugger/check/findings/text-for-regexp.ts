import { existsSync } from 'node:fs';
import { formatPath } from '../../../core/values';
import { show } from '../../../core/wording';
import { TAKES_OTHER_FILES, everyCondition, ON_FILES } from '../conditions';
import type { Check } from '../finding';

function looksLikePattern(text: string): boolean {
  if (existsSync(text)) return false;
  return /^\/[^/]+\/[gimsuy]*$/.test(text) || /\$\/?[gimsuy]*$|\*|\(.*\|.*\)/.test(text);
}

/** Only text in slashes is surely meant as a RegExp, and not as a glob. */
function regExpIn(text: string): RegExp | undefined {
  const [, source, flags] = /^\/(.+)\/([gimsuy]*)$/.exec(text) ?? [];
  try {
    return source ? new RegExp(source, flags) : undefined;
  } catch {
    return undefined;
  }
}

export const textForRegexp: Check = {
  id: 'text-for-regexp',
  summary: "A condition is a pattern in quotes, such as '/node_modules/'.",
  *find(survey) {
    for (const { name, condition, path } of everyCondition(survey)) {
      if (
        typeof condition !== 'string' ||
        !ON_FILES.includes(name) ||
        path.includes('glob') ||
        !looksLikePattern(condition)
      )
        continue;
      yield {
        severity: 'warning',
        message: `${formatPath(path)} is the text ${show(condition)}, which webpack reads as the start of an absolute path. No file has such a path.`,
        path,
        fix: regExpIn(condition) && survey.setting(path, regExpIn(condition)),
        unsafe: /^\/(?!node_modules\/|bower_components\/)[\w/-]+$/.test(condition)
          ? 'The text may be a folder on another machine. As a RegExp, it matches that name anywhere in a path.'
          : TAKES_OTHER_FILES,
        hint: 'For a pattern, write a RegExp, without quotes.',
      };
    }
  },
};
