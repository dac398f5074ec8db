import { dig, nest } from '../../../core/values';
import { show } from '../../../core/wording';
import type { Check } from '../finding';

export const missingExtensions: Check = {
  id: 'missing-extensions',
  summary: 'resolve.extensions has neither .js nor ....',
  *find(survey) {
    const path = ['resolve', 'extensions'];
    const extensions = dig(survey.config, path);
    if (!Array.isArray(extensions) || extensions.includes('.js') || extensions.includes('...')) return;
    yield {
      severity: 'warning',
      message: `resolve.extensions is ${show(extensions)}, without '.js' or '...', so most packages cannot find their own files.`,
      path,
      fix: nest(path, { $push: ['...'] }),
      unsafe: 'An import with no extension may then lead to another file than it does now.',
      hint: survey.advice(
        "Add webpack's defaults: extensions('...')",
        "Add webpack's defaults: put '...' in the list.",
      ),
    };
  },
};
