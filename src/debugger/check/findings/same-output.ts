import { resolve } from 'node:path';
import { dig, formatPath, keptOptions, nameOf, type Path } from '../../../core/values';
import type { Check } from '../finding';
import { knownPlugin } from '../known-plugins';

export const sameOutput: Check = {
  id: 'same-output',
  summary: 'Two plugins write the same file, as two HTML pages with one name do.',
  *find(survey) {
    const writers = new Map<string, Path>();
    for (const { plugin, path } of survey.plugins) {
      const [option, byDefault] = knownPlugin(plugin).writes ?? [];
      const name = option && (keptOptions(plugin)[option] ?? byDefault);
      if (typeof name !== 'string' || /\[contenthash\b/.test(name)) continue;
      const file = resolve(String(dig(survey.config, ['output', 'path']) ?? 'dist'), name);
      const first = writers.get(file) ?? void writers.set(file, path);
      if (!first) continue;
      yield {
        severity: 'warning',
        message: `${formatPath(first)} and ${formatPath(path)} both write ${name}, and only one can.`,
        path,
        also: ['and at', first],
        hint: survey.advice(
          `Give each its own ${option}. To change the first, write edit({ plugin: '${nameOf(plugin)}' }, ...).`,
          `Give each its own ${option}.`,
        ),
      };
    }
  },
};
