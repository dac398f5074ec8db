import { existsSync, realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, resolve, sep } from 'node:path';
import { own, SpecError, type Constructor, type Exported, type Fields } from '../../core/values';
import { upwards } from './folders';
import { notInstalled } from './install';

/** Where webpkr's own code is. */
export const OWN_FOLDER = dirname(dirname(__dirname)) + sep;

export type Bundler = 'webpack' | 'rspack';

export interface Project {
  dir: string;
  bundler: Bundler;
  /** The exports of the bundler, where a framework has handed over the copy that it uses. */
  carried?: Fields | undefined;
  /** The folder of the bundler's package, where the command has seen which one a tool uses. */
  bundlerDir?: string | undefined;
  /** For a script: the environment in which it ran, and why, as a clause. */
  environment?: { name: string | undefined; reason: string } | undefined;
}

export const PACKAGES = { webpack: 'webpack', rspack: '@rspack/core' };

const projects = new WeakMap<object, Project>();

/** Remembers where a config comes from, for the debugger. */
export function noteProject(config: object, project: Project): void {
  projects.set(config, project);
}

export function projectOf(config: object): Project | undefined {
  return projects.get(config);
}

const bundlersOwn = new WeakMap<object, Exported>();

/** Remembers which of the bundler's classes this one stands for. */
export function noteBundlersOwn(type: Constructor, bundler: Bundler, name: string): void {
  bundlersOwn.set(type, { package: PACKAGES[bundler], export: [name] });
}

export function bundlersOwnExport(type: object): Exported | undefined {
  return bundlersOwn.get(type);
}

/** A project's folder by its real path, which is how webpack sees the files that conditions are matched against. */
export function realDir(dir: string | undefined): string {
  if (dir === undefined) return process.cwd();
  return existsSync(dir) ? realpathSync.native(dir) : resolve(dir);
}

/** The package that a request or an installed file belongs to. */
export function packageOf(request: string): string | undefined {
  const steps = request.split(/[\\/]/);
  const start = steps.lastIndexOf('node_modules') + 1;
  if (start === 0 && /^(\.|[\\/]|[A-Za-z]:[\\/]|file:)/.test(request)) return undefined;
  return steps.slice(start, start + (steps[start]?.startsWith('@') ? 2 : 1)).join('/');
}

export function requireFrom(dir: string): NodeJS.Require {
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

/** The real folder of an installed package. Its files can be read there, whatever its `exports` allow. */
export function packageDir(name: string, dirs: readonly string[]): string | undefined {
  for (const start of dirs) {
    for (const dir of upwards(start)) {
      const folder = join(dir, 'node_modules', name);
      if (existsSync(join(folder, 'package.json'))) return realpathSync(folder);
    }
  }
  // Yarn's Plug'n'Play has no such folders.
  const home = findHome(`${name}/package.json`, dirs);
  return home && dirname(requireFrom(home).resolve(`${name}/package.json`));
}

/** Whether a package is there, also if it cannot be required. */
export function isInstalled(request: string, dirs: readonly string[]): boolean {
  return findHome(request, dirs) !== undefined || packageDir(request, dirs) !== undefined;
}

export function inNodeModules(path: string): boolean {
  return path.split(/[\\/]/).includes('node_modules');
}

/** Loads a package of the user's project. */
export function loadPackage(request: string, dirs: readonly string[]): unknown {
  const home = findHome(request, dirs);
  if (home !== undefined) return requireFrom(home)(request);
  const name = packageOf(request);
  if (name !== undefined && !isInstalled(name, dirs)) throw notInstalled([name], dirs[0]);
  throw new SpecError(`'${request}' cannot be required from ${dirs[0]}.`);
}

/** Loads webpack, Rspack or tsx: the project's own, or else the one beside webpkr. */
export function loadPeer(request: string, dir: string): unknown {
  return loadPackage(request, [dir, __dirname]);
}

/** The exports of the bundler, where `DefinePlugin` and the like come from. */
export function loadBundler({ bundler, dir, carried }: Project): Fields {
  return carried ?? (loadPeer(PACKAGES[bundler], dir) as Fields);
}

/** The folder and the version of the webpack that builds the project, if it is a package of its own. */
export function installedWebpack({
  bundler,
  dir,
  bundlerDir,
  carried,
}: Project): { dir: string; version: string } | undefined {
  const folder = bundler === 'webpack' ? (bundlerDir ?? packageDir('webpack', [dir, __dirname])) : undefined;
  const version = folder && String(own(require(join(folder, 'package.json')), 'version'));
  // A tool may carry a webpack of its own beside the project's.
  return version && (carried?.version ?? version) === version ? { dir: folder, version } : undefined;
}

export function hasBundler({ bundler, dir, carried }: Project): boolean {
  return carried !== undefined || findHome(PACKAGES[bundler], [dir, __dirname]) !== undefined;
}
