import { statSync } from 'node:fs';
import { isAbsolute } from 'node:path';
import { makeCompiler } from '../compiler';
import { contextOf } from '../inspect';
import { isRequirable, packageDir, packageOf, requireFrom, type Project } from '../project';
import { toFile } from '../lines';
import { once, type Fields } from '../values';

interface Resolver {
  resolveSync(context: object, folder: string, request: string): string | false;
}

/** The loader resolver of a compiler that the project's bundler has made, with none of the config's plugins. */
function bundlersResolver(
  { resolveLoader, mode, target }: Fields,
  context: string,
  project: Project,
): Resolver | undefined {
  try {
    const { compiler } = makeCompiler({ context, mode, target, resolveLoader: resolveLoader ?? {} }, project);
    return compiler.resolverFactory.get(
      'loader',
      project.bundler === 'rspack' ? (compiler.options.resolveLoader as Fields) : { useSyncFileSystemCalls: true },
    ) as Resolver;
  } catch {
    return undefined;
  }
}

/** Gives a loader's file, `false` if the bundler does not find it, and nothing if the bundler cannot be asked. */
export function loaderResolver(config: Fields, project: Project): (request: string) => string | false | undefined {
  const context = contextOf(config);
  const resolver = once(() => bundlersResolver(config, context, project) ?? false);
  const known = new Map<string, string | false | undefined>();
  function find(request: string): string | false | undefined {
    if (isAbsolute(request) && statSync(request, { throwIfNoEntry: false })?.isFile()) return request;
    // Making a compiler takes longer than all the checks, and a loader that is plainly installed needs none.
    const name = packageOf(request);
    const isPlainlyThere =
      !config.resolveLoader && (name === undefined || packageDir(name, [context])) && isRequirable(request, context);
    if (isPlainlyThere) return requireFrom(context).resolve(request);
    try {
      return resolver()
        ? (resolver() as Resolver).resolveSync({}, context, request) || false
        : config.resolveLoader
          ? undefined
          : false;
    } catch {
      return false;
    }
  }
  return (request) =>
    known.has(request) ? known.get(request) : known.set(request, find(toFile(request))).get(request);
}
