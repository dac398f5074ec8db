import { sourceOf } from '../../../core/source';
import { droppedConfigs } from '../../trace';
import type { Check } from '../finding';

export const droppedConfig: Check = {
  id: 'dropped-config',
  summary: 'A function or a promise is merged as if it were a config.',
  *find() {
    for (const [site, kind] of droppedConfigs) {
      const source = sourceOf(site);
      yield {
        severity: 'warning',
        key: JSON.stringify(source),
        message: `A ${kind} is merged here as if it were a config, and all that it would give is lost.`,
        path: [],
        source,
        hint: kind === 'function' ? 'Call it, and merge what it returns: common(env, argv)' : 'Await it first.',
      };
    }
  },
};
