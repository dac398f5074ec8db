import { dig, formatPath, isInstance } from '../../../core/values';
import { show } from '../../../core/wording';
import type { Check } from '../finding';
import { codeText, definitionsOf } from '../known-plugins';

export const nodeEnvConflict: Check = {
  id: 'node-env-conflict',
  summary: 'process.env.NODE_ENV is defined as something other than mode makes it.',
  *find(survey) {
    const given = dig(survey.config, ['optimization', 'nodeEnv']);
    const automatic = given ?? (survey.mode !== 'none' && survey.mode);
    if (!automatic) return;
    for (const { name, code, path } of definitionsOf(survey)) {
      if (name !== 'process.env.NODE_ENV' || isInstance(code) || codeText(code) === JSON.stringify(automatic)) continue;
      const option = given === undefined ? ['mode'] : ['optimization', 'nodeEnv'];
      yield {
        severity: 'warning',
        message: `process.env.NODE_ENV is defined as ${show(code, 40)}, but ${formatPath(option)} makes it ${show(automatic)}.`,
        path,
        also: ['set at', option],
        hint: survey.advice(
          'Leave it to the mode, or write optimization(() => nodeEnv(false)).',
          'Leave it to the mode, or set optimization.nodeEnv to false.',
        ),
      };
    }
  },
};
