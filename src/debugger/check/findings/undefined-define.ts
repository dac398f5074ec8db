import type { Check } from '../finding';
import { definitionsOf } from '../known-plugins';

export const undefinedDefine: Check = {
  id: 'undefined-define',
  *find(survey) {
    for (const { name, code, path } of definitionsOf(survey)) {
      if (code !== undefined || survey.isFromPackage(path)) continue;
      yield {
        severity: 'warning',
        message: `${name} is defined as undefined, which is what JSON.stringify gives for a variable that is not set.`,
        path,
        hint: "Set the variable, or give it a default. If undefined is meant, write the text 'undefined'.",
      };
    }
  },
};
