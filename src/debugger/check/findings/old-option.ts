import { formatPath } from '../../../core/values';
import type { Check } from '../finding';

/** What the schema lets pass, or does not get to because it stands inside another old option. */
export const oldOption: Check = {
  id: 'old-option',
  *find(survey) {
    for (const old of survey.oldOptions()) {
      const { path, now, choices } = old;
      const isTold = survey.found.some((found) => survey.oldOptionAt(found.path) === old);
      // Whether an option of the dev server is old depends on its version, for which its schema speaks.
      if (isTold || path[0] === 'devServer' || survey.isFromPackage(path)) continue;
      yield {
        severity: 'warning',
        message: `${formatPath(path)} is written for an older webpack. It takes ${now} now.`,
        path,
        fix: old.fix,
        choices,
      };
    }
  },
};
