import { nodeEnvFlag } from '../../../webpack/project';
import { environmentReads } from '../../trace';
import type { Check } from '../finding';

export const nodeEnvUnset: Check = {
  id: 'node-env-unset',
  summary: 'The config reads NODE_ENV, which is not set, and would differ if that followed mode.',
  *find({ mode, project, withNodeEnv = [] }) {
    if (withNodeEnv.length === 0) return;
    const more = withNodeEnv.length > 10 ? [`and ${withNodeEnv.length - 10} more`] : [];
    yield {
      severity: 'warning',
      message: `The mode is ${mode}, but the config reads NODE_ENV, which the mode does not set for it. With NODE_ENV=${mode} it comes out differently.`,
      path: ['mode'],
      source: environmentReads().find(({ name, isSet }) => name === 'NODE_ENV' && !isSet)?.source,
      hint: [...withNodeEnv.slice(0, 10), ...more].map((line) => `  ${line}`).join('\n'),
      choices: [`Set it too: ${nodeEnvFlag(project.dir)} ${mode}`, 'Export a function, and read argv.mode.'],
    };
  },
};
