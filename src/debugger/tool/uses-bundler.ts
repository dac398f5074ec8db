// Whether a program is known to use webpack or Rspack. Those are what webpkr can stop.
import { dirname, resolve } from 'node:path';
import { readText } from '../../core/lines';
import { own } from '../../core/values';
import { inNodeModules, isFile, manifestAbove, packageDir, packageOf } from '../../webpack/project';

/** Next carries its own copy of webpack. */
const BUNDLERS = ['webpack', '@rspack/core', 'next'];

/** The tools that leave the choice of a bundler to the project, each with its package for webpack. */
const BUILDERS: Record<string, string> = {
  '@angular/cli': '@angular-devkit/build-angular',
  storybook: '@storybook/builder-webpack5',
};

/** A tool depends on the bundler itself, or through a few packages of its own. */
const MOST_STEPS = 3;

const REQUEST = /\b(?:require(?:\.resolve)?\s*\(|from|import\s*\(?)\s*['"]([^'"]+)['"]/g;
const ENDINGS = ['', '.js', '.cjs', '.mjs', '.ts', '/index.js', '/index.ts'];

function dependsOnBundler(names: readonly string[], from: string): boolean {
  const seen = new Set<string>();
  let level = names.map((name): [name: string, from: string] => [name, from]);
  for (let step = 0; step <= MOST_STEPS; step++) {
    if (level.some(([name]) => BUNDLERS.includes(name))) return true;
    level = level.flatMap(([name, dir]) => {
      const home = !seen.has(name) && seen.add(name) && packageDir(name, [dir]);
      return home ? neededBy(home).map((each): [string, string] => [each, home]) : [];
    });
  }
  return false;
}

function neededBy(folder: string): string[] {
  const { dependencies, peerDependencies, peerDependenciesMeta } = manifestAbove(folder)?.manifest ?? {};
  const peers = Object.keys(Object(peerDependencies)).filter(
    (name) => !own(own(peerDependenciesMeta, name), 'optional'),
  );
  return [...Object.keys(Object(dependencies)), ...peers];
}

/** A script of a package is judged by that package's dependencies, and one of the project by what it imports. */
export function usesBundler(file: string, seen = new Set<string>()): boolean {
  if (seen.has(file)) return false;
  seen.add(file);
  const folder = dirname(file);
  const name = inNodeModules(file) ? packageOf(file) : undefined;
  if (name) {
    const builder = own(BUILDERS, name) as string | undefined;
    return builder ? Boolean(packageDir(builder, [process.cwd()])) : dependsOnBundler([name], folder);
  }
  const requests = [...readText(file).matchAll(REQUEST)].map(([, request]) => request!);
  const files = requests
    .filter((request) => request.startsWith('.'))
    .flatMap((request) => ENDINGS.map((ending) => resolve(folder, request + ending)).find(isFile) ?? []);
  const packages = requests.flatMap((request) => (!request.startsWith('.') && packageOf(request)) || []);
  return dependsOnBundler(packages, folder) || files.some((each) => usesBundler(each, seen));
}
