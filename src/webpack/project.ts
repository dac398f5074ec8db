import { existsSync, realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { Refusal } from '../engine';
import { packageOf } from './loaders';

export type Bundler = 'webpack' | 'rspack';

export interface Project {
  dir: string;
  bundler: Bundler;
}

const projects = new WeakMap<object, Project>();

/** Remembers where a config comes from, for the debugger. */
export function noteProject(config: object, project: Project): void {
  projects.set(config, project);
}

export function projectOf(config: object): Project | undefined {
  return projects.get(config);
}

/** A project's folder by its real path, which is how webpack sees the files that conditions are held against. */
export function realDir(dir: string | undefined): string {
  if (dir === undefined) return process.cwd();
  return existsSync(dir) ? realpathSync.native(dir) : resolve(dir);
}

function requireFrom(dir: string): NodeJS.Require {
  return createRequire(join(dir, 'webpkr.js'));
}

/** The first of `dirs` from which `request` resolves. */
function findHome(request: string, dirs: readonly string[]): string | undefined {
  return dirs.find((dir) => {
    try {
      return requireFrom(dir).resolve(request);
    } catch {
      return false;
    }
  });
}

/** Whether a package is there, also if it cannot be required. */
export function isInstalled(request: string, dirs: readonly string[]): boolean {
  const holds = (folder: string): boolean => existsSync(join(folder, request, 'package.json'));
  return (
    findHome(request, dirs) !== undefined || dirs.some((dir) => requireFrom(dir).resolve.paths(request)?.some(holds))
  );
}

export function notInstalled(packages: readonly string[]): Refusal {
  return new Refusal(`${packages.join(' and ')} ${packages.length > 1 ? 'are' : 'is'} not installed in this project.`, {
    hint: `Run: npm install --save-dev ${packages.join(' ')}`,
  });
}

/** Loads a package of the user's project. */
export function loadPackage(request: string, dirs: readonly string[]): unknown {
  const home = findHome(request, dirs);
  if (home !== undefined) return requireFrom(home)(request);
  const name = packageOf(request);
  if (name !== undefined && !isInstalled(name, dirs)) throw notInstalled([name]);
  throw new Refusal(`'${request}' cannot be required from ${dirs[0]}.`);
}

export function hasPeer(request: string, dir: string): boolean {
  return findHome(request, [dir, __dirname]) !== undefined;
}

/** Loads webpack, Rspack or tsx: the project's own, or else the one beside webpkr. */
export function loadPeer(request: string, dir: string): unknown {
  return loadPackage(request, [dir, __dirname]);
}

/** The exports of the bundler, where `DefinePlugin` and the like come from. */
export function loadBundler({ bundler, dir }: Project): Record<string, unknown> {
  return loadPeer(bundler === 'rspack' ? '@rspack/core' : 'webpack', dir) as Record<string, unknown>;
}
