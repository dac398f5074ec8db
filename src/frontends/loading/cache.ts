// A lasting cache has to see all that a script has loaded. For a plain config the bundler finds that by itself, in
// Node's cache of modules or in the config's text. Script files are not in the former, nor named in the latter.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import Module from 'node:module';
import { relative } from 'node:path';
import type { Draft } from '../../core/engine';
import type { Entry } from '../../core/log';
import { containersIn, isPlain, type Fields } from '../../core/values';
import type { LoadedFiles } from './script-files';

/** The block of the entry that adds these options. */
export const SCRIPT_FILES = 'script files';
const FILES_DIGEST = /(^|-)webpkr-[\da-f]{16}\b/g;

function filesIn(loaded: readonly LoadedFiles[], kind: 'files' | 'others'): string[] {
  return [...new Set(loaded.flatMap((each) => [...each[kind]]))];
}

/** The options to add to a `filesystem` cache of webpack, or a `persistent` one of Rspack. */
export function cacheOptions(
  cache: Draft,
  argv: Fields,
  loaded: readonly LoadedFiles[],
  projectDir: string,
): Fields | undefined {
  const type = argv.cacheType ?? cache.peek('type').read();
  if (type !== 'filesystem' && type !== 'persistent') return undefined;
  const [scripts, others] = [filesIn(loaded, 'files'), filesIn(loaded, 'others')];

  // The bundler follows a file's imports as Node would, and gives up caching at TypeScript's `import './css'`.
  // Any script file may lead to such a one, so then they all count by their text.
  const isCompiled = loaded.some((each) => each.hasCompiledImports());
  const listed = isCompiled ? others : [...scripts, ...others];
  // The bundler looks only at the files that it was given before. Those may stay as they are while a request comes to
  // lead elsewhere, as when pnpm or a workspace installs another version. So the paths count too.
  const digest = createHash('sha256').update(listed.map((file) => relative(projectDir, file)).join('\n'));
  if (isCompiled)
    for (const file of scripts) digest.update(`\n${relative(projectDir, file)}\n`).update(readFileSync(file));

  return {
    ...(argv.cacheType !== undefined && { type }),
    buildDependencies: type === 'filesystem' ? { webpkr: listed } : listed,
    version: [cache.peek('version').read(), `webpkr-${digest.digest('hex').slice(0, 16)}`].filter(Boolean).join('-'),
  };
}

/** A `cache.version` without the digest that `cacheOptions` gave it, which holds for one machine only. */
export function withoutFilesDigest(version: string): string {
  return version.replace(FILES_DIGEST, '$1webpkr');
}

function addedFilesIn(log: readonly Entry[]): unknown[] {
  return log.flatMap(({ block, spec, children = [] }) =>
    block === SCRIPT_FILES ? [...containersIn(spec)].filter(Array.isArray).flat() : addedFilesIn(children),
  );
}

/** A cache's options as the user wrote them. What `cacheOptions` adds changes whenever a script file is renamed. */
export function withoutCacheOptions(
  { version, buildDependencies: all, ...others }: Fields,
  log: readonly Entry[],
): Fields {
  const added = new Set(addedFilesIn(log));
  const { webpkr: _, ...named } = isPlain(all) ? all : {};
  const own = Array.isArray(all) ? all.filter((file) => !added.has(file)) : named;
  const ownVersion = typeof version === 'string' ? version.replace(FILES_DIGEST, '') : version;
  return {
    ...others,
    ...(ownVersion ? { version: ownVersion } : {}),
    ...(Object.keys(own).length > 0 && { buildDependencies: own }),
  };
}

/**
 * For a cache that is turned on later, as by a merge: makes the files children of this module. webpack follows the
 * config's `require` or `import` of webpkr down to here.
 */
export function noteAsRequired(loaded: readonly LoadedFiles[]): void {
  const known = new Set(module.children.map(({ filename }) => filename));
  for (const filename of [...filesIn(loaded, 'files'), ...filesIn(loaded, 'others')])
    if (!known.has(filename)) module.children.push(Object.assign(new Module(filename), { filename }));
}
