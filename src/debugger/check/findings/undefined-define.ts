import { sourceOf } from '../../../core/source';
import { dig } from '../../../core/values';
import { siteOfField } from '../../trace';
import type { Check } from '../finding';
import { definitionsOf } from '../known-plugins';

export const undefinedDefine: Check = {
  id: 'undefined-define',
  summary: 'A definition is undefined, for example because it reads a variable that is not set.',
  *find(survey) {
    for (const { name, code, path } of definitionsOf(survey)) {
      // The log has no line for a value that is not there, but the tracer has one for its key.
      const holder = path.slice(0, -1);
      if (code !== undefined || survey.isFromPackage(holder)) continue;
      const source = sourceOf(siteOfField(dig(survey.config, holder) as object, String(path.at(-1))));
      yield {
        severity: 'warning',
        message: `${name} is defined as undefined, which is what JSON.stringify gives for a variable that is not set.`,
        path: holder,
        ...(source && { source }),
        hint: "Set the variable, or give it a default. If undefined is meant, write the text 'undefined'.",
      };
    }
  },
};
