import { dig, nest } from '../../../core/values';
import type { Check } from '../finding';
import { knownPlugin } from '../known-plugins';

export const unminified: Check = {
  id: 'unminified',
  summary: 'optimization.minimizer has nothing that minifies JavaScript, where webpack would minify.',
  *find(survey) {
    const path = ['optimization', 'minimizer'];
    const list = dig(survey.config, path);
    const minimizes = dig(survey.config, ['optimization', 'minimize']) ?? survey.mode === 'production';
    if (
      !minimizes ||
      !Array.isArray(list) ||
      !list.every((each) => !each || knownPlugin(each).minifies === 'other files')
    )
      return;
    if (survey.plugins.some(({ plugin }) => knownPlugin(plugin).minifies === 'JavaScript')) return;
    const isAsked = dig(survey.config, ['optimization', 'minimize']) === true;
    const mayBeMeant = list.some((each) => !each) || (list.length === 0 && !isAsked);
    yield {
      severity: 'warning',
      message: "optimization.minimizer takes the place of webpack's own, and has nothing that minifies JavaScript.",
      path,
      fix: nest(path, { $push: ['...'] }),
      unsafe: mayBeMeant
        ? 'An empty list, or an item under a condition, may be meant to turn minifying off.'
        : 'The code is then minified, so the names of its functions and classes change.',
      hint: survey.advice(
        "Keep webpack's: optimization(() => minimizer('...'))",
        "Keep webpack's: add '...' to the list.",
      ),
    };
  },
};
