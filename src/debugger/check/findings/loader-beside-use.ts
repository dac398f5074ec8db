import { formatPath, nest, toList } from '../../../core/values';
import type { Check } from '../finding';

export const loaderBesideUse: Check = {
  id: 'loader-beside-use',
  summary: 'A rule has loader beside use, or options without loader.',
  rewords: true,
  *find(survey) {
    for (const { rule, path } of survey.rules) {
      const key = rule.use && rule.loader ? 'loader' : rule.options && !rule.loader ? 'options' : undefined;
      if (!key) continue;
      const [only, ...others] = toList(rule.use ?? []);
      const isForOne = key === 'options' && typeof only === 'string' && others.length === 0;
      yield {
        ...(isForOne && { fix: nest(path, { $unset: ['use'], loader: { $set: only } }) }),
        severity: 'error',
        message: `${formatPath([...path, key])} is given ${key === 'loader' ? 'together with use' : 'without loader'}, which webpack refuses.`,
        path: [...path, key],
        hint: survey.advice("Write: use('name', { ...options })", 'Put each loader in use, as { loader, options }.'),
      };
    }
  },
};
