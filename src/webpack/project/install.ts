// The command that installs packages, for the project's own package manager.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { SpecError } from '../../core/values';
import { manifestAbove, upwards } from './folders';
import { declaredPackages, isForOtherWebpack } from './versions';

const MANAGERS = [
  { name: 'pnpm', locks: ['pnpm-lock.yaml'], add: 'add', dev: '--save-dev' },
  { name: 'yarn', locks: ['yarn.lock'], add: 'add', dev: '--dev' },
  { name: 'bun', locks: ['bun.lock', 'bun.lockb'], add: 'add', dev: '--dev' },
  { name: 'npm', locks: ['package-lock.json', 'npm-shrinkwrap.json'], add: 'install', dev: '--save-dev' },
] as const;

type Manager = (typeof MANAGERS)[number];

/** The file that each leaves in node_modules. Old projects often have two lock files, of which only one is in use. */
const MARKS = { pnpm: '.modules.yaml', yarn: '.yarn-integrity', bun: '.bun', npm: '.package-lock.json' };

/** In a workspace, the field and the lock file are in a folder above the package. */
function managerOf(start: string): Manager {
  for (const dir of upwards(start)) {
    const field = existsSync(join(dir, 'package.json')) && manifestAbove(dir)?.manifest.packageManager;
    const locked = MANAGERS.filter(({ locks }) => locks.some((lock) => existsSync(join(dir, lock))));
    const found =
      MANAGERS.find(({ name }) => String(field).startsWith(`${name}@`)) ??
      locked.find(({ name }) => existsSync(join(dir, 'node_modules', MARKS[name]))) ??
      locked[0];
    if (found) return found;
    if (existsSync(join(dir, '.git'))) break;
  }
  return MANAGERS[3];
}

/** pnpm and Yarn 1 refuse to add to the root of a workspace without a flag. Later Yarns refuse the flag. */
function rootFlags({ name }: Manager, start: string): string[] {
  const { dir = start, manifest = {} } = manifestAbove(start) ?? {};
  if (name === 'pnpm') return existsSync(join(dir, 'pnpm-workspace.yaml')) ? ['--workspace-root'] : [];
  const isLater = existsSync(join(dir, '.yarnrc.yml')) || /^yarn@(?!1\.)/.test(String(manifest.packageManager));
  return name === 'yarn' && manifest.workspaces && !isLater ? ['-W'] : [];
}

/**
 * npm refuses every install while one of the project's packages asks for another webpack. The others only warn.
 * With --legacy-peer-deps it would ignore all peers, and give webpack's own ajv-keywords the ajv of an old package.
 */
function peerFlags({ name }: Manager, dir: string, bringsConflict: boolean): string[] {
  const hasConflict = bringsConflict || declaredPackages(dir).some((each) => isForOtherWebpack(each, dir));
  return name === 'npm' && hasConflict ? ['--force'] : [];
}

/** Double quotes serve a range in every shell, that of Windows too. */
function quoted(word: string): string {
  if (/^[\w@./-]+$/.test(word)) return word;
  return /^[\w@./^~<>=|*: -]+$/.test(word) ? `"${word}"` : `'${word.replaceAll("'", "'\\''")}'`;
}

/** Each package is `name` or `name@range`. Without any, this installs what package.json lists. */
export function installCommand(
  packages: readonly string[],
  dir = process.cwd(),
  isForDevelopment = true,
  bringsConflict = false,
): string {
  const manager = managerOf(dir);
  if (packages.length === 0) return `${manager.name} install`;
  const flags = [
    ...(isForDevelopment ? [manager.dev] : []),
    ...rootFlags(manager, dir),
    ...peerFlags(manager, dir, bringsConflict),
  ];
  return [manager.name, manager.add, ...flags, ...packages.map(quoted)].join(' ');
}

export function notInstalled(packages: readonly string[], dir?: string): SpecError {
  return new SpecError(
    `${packages.join(' and ')} ${packages.length > 1 ? 'are' : 'is'} not installed in this project.`,
    { hint: `Run: ${installCommand(packages, dir)}` },
  );
}

/** The package in `name` or `name@range`. */
export function packageIn(wanted: string): string {
  return wanted.replace(/(?<=.)@.*/, '');
}
