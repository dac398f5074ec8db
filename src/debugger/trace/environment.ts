// The variables of process.env that the project's files read.
import type { Source } from '../../core/lines';
import { markAsRead } from '../../core/secrets';
import { sourceOf, type Site } from '../../core/source';
import { getOrAdd } from '../../core/values';

export interface Read {
  name: string;
  isSet: boolean;
  source: Source | undefined;
}

const reads = new Map<Site, Map<string, boolean>>();

/** Replaces process.env within one expression, so the program can never keep it. */
export function watchedEnvironment(site: Site): NodeJS.ProcessEnv {
  const { env } = process;
  const names = getOrAdd(reads, site, () => new Map());
  return new Proxy(env, {
    get(_, name) {
      if (typeof name === 'string' && !names.has(name)) {
        names.set(name, env[name] !== undefined);
        markAsRead(name);
      }
      return Reflect.get(env, name);
    },
    set: (_, name, value) => Reflect.set(env, name, value),
  });
}

export function environmentReads(): Read[] {
  const all = [...reads].flatMap(([site, names]) =>
    [...names].map(([name, isSet]) => ({ name, isSet, source: sourceOf(site) })),
  );
  return [...new Map(all.map((read) => [`${read.name} ${read.source?.line} ${read.source?.file}`, read])).values()];
}
