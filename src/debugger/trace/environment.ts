// The variables of process.env that the project's files read.
import { sourceOf, type Site, type Source } from '../../core/source';

export interface Read {
  name: string;
  isSet: boolean;
  source: Source | undefined;
}

const reads = new Map<Site, Map<string, boolean>>();

/** Stands for the environment in one expression, and so never gets into the program's hands. */
export function watchedEnvironment(site: Site): NodeJS.ProcessEnv {
  const { env } = process;
  const names = reads.get(site) ?? reads.set(site, new Map()).get(site)!;
  return new Proxy(env, {
    get(_, name) {
      if (typeof name === 'string' && !names.has(name)) names.set(name, env[name] !== undefined);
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
