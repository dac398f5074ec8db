import { formatPath } from '../../../core/values';
import { describeCure } from '../../../webpack/changes';
import type { Check } from '../finding';
import { defaultImportsOfCssModules } from '../css-modules';
import { sharedFilename } from '../one-filename';

/** Old options that the schema accepts, or never reaches because they are inside another old option. */
export const oldOption: Check = {
  id: 'old-option',
  rewords: true,
  *find(survey) {
    for (const old of survey.oldOptions()) {
      const { path, now } = old;
      const isTold = survey.found.some((found) => survey.oldOptionAt(found.path) === old);
      // Whether an option of the dev server is old depends on its version, so its own schema decides.
      if (isTold || path[0] === 'devServer' || survey.isFromPackage(path)) continue;
      yield {
        severity: 'warning',
        message: `${formatPath(path)} is written for an older webpack. ${describeCure(now)}`,
        path,
        ...old.offer(),
      };
    }
    yield* sharedFilename(survey);
    yield* defaultImportsOfCssModules(survey);
  },
};
