// Sends the calls of `fs` to the overlay while the guard is on.
import fs from 'node:fs';
import Module from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { formatFile, toFile } from '../../core/lines';
import { isFunction, once, own, type AnyFunction } from '../../core/values';
import { actors } from './actor';
import { wrapFunction } from './children';
import { claimsLeftover, noteRemoval } from './claims';
import { guard, holdBack, unguarded } from './held';
import { catchUp } from './journal';
import {
  changedFiles,
  hasOverlay,
  hide,
  isInOverlay,
  isInside,
  layersOf,
  namesIn,
  placeOf,
  placeToChange,
  shownOf,
  statsOf,
  withoutLinks,
  withRealPaths,
  type HeldFile,
  type Need,
} from './overlay';

export const openFolders: string[] = [];

/** Lets guarded code really write in this folder. */
export function allowWrites(folder: string): void {
  openFolders.push(folder);
}

/** The files that guarded code has written or removed. */
export function heldFiles(): HeldFile[] {
  return unguarded(changedFiles);
}

/** Nothing for an open file, which was redirected when it was opened, and for a place that is ours. */
function guardedPath(target: unknown): string | undefined {
  if (!(typeof target === 'string' || target instanceof URL || Buffer.isBuffer(target))) return undefined;
  const path = resolve(toFile(String(target)));
  const isDevice = /^\/dev\/(null|std\w+|tty|fd\/\d+)$|^\\\\\.\\/.test(path);
  return isDevice || isInOverlay(path) ? undefined : path;
}

function toRead(target: unknown, followsLast = true): unknown {
  const given = hasOverlay() && guardedPath(target);
  if (!given) return target;
  const path = withoutLinks(given, followsLast);
  return isInOverlay(placeOf(path)) ? placeOf(path) : target;
}

/** Where another process can read what guarded code sees at this path. */
export function heldPlaceOf(path: string): string {
  return unguarded(() => toRead(path)) as string;
}

/** `require` asks Node's own code whether a file is there, and this is the one way to answer in its place. */
const letRequireSee = once(() => {
  const loader = Module as unknown as { _stat(path: string): number };
  const stat = loader._stat;
  // Node warns that this is experimental, which the user can do nothing about.
  const { emitWarning } = process;
  process.emitWarning = () => {};
  loader._stat = (path) => stat(guard.isOn ? (unguarded(() => toRead(path)) as string) : path);
  process.emitWarning = emitWarning;
  return true;
});

/** What a config or a tool has really made, and so may go on changing. */
const made = new Set<string>();

/** A config or a tool may make a new file, unless its folder is one that only the overlay has. */
function isNew(path: string): boolean {
  if (guard.stage !== 'config' && guard.stage !== 'tool') return false;
  if (placeOf(path) !== path || isInOverlay(placeOf(firstPresent(dirname(path))))) return false;
  if (!statsOf(path)) made.add(path);
  return made.has(path);
}

/** The path without links, unless this is a change that may really be made. */
function heldPath(target: unknown, followsLast: boolean, mayBeNew = true): string | undefined {
  const given = guardedPath(target);
  if (!given || openFolders.some((folder) => isInside(given, folder))) return undefined;
  catchUp();
  const path = withoutLinks(given, followsLast);
  if (mayBeNew && isNew(path)) return undefined;
  holdBack('write', `change ${formatFile(path)}`, { path });
  if (/\.([cm]?js|json)$/.test(path)) letRequireSee();
  return path;
}

/** The files whose content plugins have read. They need not tell the bundler of those. */
export const readByPlugins = new Set<string>();

function toReadContent(target: unknown): unknown {
  const path = actors.getStore()?.index !== undefined && guardedPath(target);
  if (path) readByPlugins.add(path);
  return toRead(target);
}

function toChange(target: unknown, need: Need, followsLast = true): unknown {
  const path = heldPath(target, followsLast);
  return path ? placeToChange(path, need) : target;
}

/** For a call that needs its path to be free. Tells whether there was a leftover, which may be a link to a real file. */
function removeLeftover(path: string): boolean {
  if (!claimsLeftover(path)) return false;
  fs.rmSync(placeToChange(path, 'kind'), { recursive: true, force: true });
  hide(path);
  return true;
}

/** The call that makes a leftover may still be under way, so this one then gets `overwriting` in place of `mode`. */
function toCreate(target: unknown, mode: unknown, overwriting: unknown): [place: unknown, mode: unknown] {
  const path = heldPath(target, false);
  if (!path) return [target, mode];
  const hadLeftover = removeLeftover(path);
  return [placeToChange(path, 'content'), hadLeftover ? overwriting : mode];
}

function toOpen(target: unknown, flags: unknown): [place: unknown, flags: unknown] {
  const { O_WRONLY, O_RDWR, O_CREAT, O_EXCL } = fs.constants;
  const has = (bits: number, letters: RegExp): boolean =>
    typeof flags === 'number' ? (flags & bits) !== 0 : typeof flags === 'string' && letters.test(flags);
  if (!has(O_WRONLY | O_RDWR | O_CREAT, /[wa+]/)) return [toReadContent(target), flags];
  if (has(O_EXCL, /x/)) return toCreate(target, flags, 'w+');
  return [toChange(target, flags === 'w' ? 'kind' : 'content'), flags];
}

function toWrite(target: unknown, data: unknown, options: unknown, usualFlag: string): unknown[] {
  const given = own(options, 'flag') ?? usualFlag;
  const [place, flag] = toOpen(target, given);
  return flag === given ? [place] : [place, data, { ...(options as object), flag }];
}

function each<T>(names: string, row: T): Record<string, T> {
  return Object.fromEntries(names.split(' ').map((name) => [name, row]));
}

/** The functions that only need other paths. Each row gives the first arguments. */
const REDIRECTED: Record<string, (...args: unknown[]) => unknown[]> = {
  readFile: (path) => [toReadContent(path)],
  ...each('stat access exists opendir', (path: unknown) => [toRead(path)]),
  ...each('lstat readlink', (path: unknown) => [toRead(path, false)]),
  ...each('truncate chmod chown utimes', (path: unknown) => [toChange(path, 'content')]),
  ...each('lchmod lchown lutimes', (path: unknown) => [toChange(path, 'content', false)]),
  open: toOpen,
  writeFile: (path, data, options) => toWrite(path, data, options, 'w'),
  appendFile: (path, data, options) => toWrite(path, data, options, 'a'),
  copyFile(from, to, mode) {
    const isExclusive = typeof mode === 'number' && mode & fs.constants.COPYFILE_EXCL;
    return [toReadContent(from), ...(isExclusive ? toCreate(to, mode, 0) : [toChange(to, 'content')])];
  },
  cp: (from, to) => [toRead(from), toChange(to, 'content')],
};

/** The nearest of a path and the folders above it that is there. */
function firstPresent(path: string): string {
  return statsOf(path) || path === dirname(path) ? path : firstPresent(dirname(path));
}

function removing(remove: AnyFunction, target: unknown, options: unknown): (() => unknown) | undefined {
  const path = heldPath(target, false);
  if (!path) return undefined;
  return () => {
    // One of a folder's files is enough for the system to refuse it as not empty.
    for (const name of own(options, 'recursive') ? [] : namesIn(path))
      if (fs.existsSync(placeToChange(join(path, name), 'content'))) break;
    remove(placeToChange(path, statsOf(path)?.isFile() ? 'kind' : 'content'), options);
    hide(path);
    noteRemoval(path);
  };
}

/** Lists each layer only once, since another program may change the real folder meanwhile. */
function listing(list: AnyFunction, folder: string, given: string, options: unknown): unknown[] {
  const plain = typeof options === 'object' ? { ...options, recursive: false } : options;
  const found = layersOf(folder).flatMap((place) => list(place, plain) as unknown[]);
  const byName = new Map(found.map((entry) => [String(entry instanceof fs.Dirent ? entry.name : entry), entry]));
  return shownOf(folder, byName.keys()).flatMap((name) => {
    const entry = byName.get(name);
    const isDirent = entry instanceof fs.Dirent;
    if (isDirent) for (const key of ['parentPath', 'path']) Reflect.defineProperty(entry, key, { value: given });
    const inner = own(options, 'recursive') ? listing(list, join(folder, name), join(given, name), options) : [];
    return [entry, ...inner.map((part) => (isDirent ? part : join(name, String(part))))];
  });
}

/**
 * The functions whose result or effect the overlay has to see. Each row gets the synchronous one, which serves for all
 * three forms. It gives the work to do, or nothing where the call can stay as it is.
 */
const ANSWERED: Record<string, (sync: AnyFunction, ...args: unknown[]) => (() => unknown) | undefined> = {
  ...each('rm rmdir unlink', removing),
  mkdir(make, target, options) {
    const isRecursive = own(options, 'recursive') === true;
    const isThere = isRecursive && !hasOverlay() && fs.existsSync(target as string);
    const path = !isThere && heldPath(target, isRecursive);
    if (!path) return undefined;
    return () => {
      // A leftover keeps its files, since another config may have built them.
      if (!isRecursive && claimsLeftover(path) && statsOf(path)?.isDirectory()) return undefined;
      placeToChange(firstPresent(path), 'content');
      const first = make(placeToChange(path, 'content'), options);
      return first && withRealPaths(String(first));
    };
  },
  mkdtemp(make, prefix, options) {
    const path = heldPath(`${String(prefix)}X`, false);
    return path ? () => withRealPaths(String(make(placeToChange(path, 'content').slice(0, -1), options))) : undefined;
  },
  rename(move, ...targets) {
    if (!targets.slice(0, 2).some((target) => heldPath(target, false))) return undefined;
    // The overlay may be on another disk, so a new file cannot be moved there.
    const paths = targets.slice(0, 2).map((target) => heldPath(target, false, false));
    return () => {
      const [from, to] = paths;
      // A file replaces what is there, but a folder needs room.
      if (from && to && from !== to && statsOf(from)?.isDirectory()) removeLeftover(to);
      move(...paths.map((path, index) => (path ? placeToChange(path, 'all') : targets[index])));
      if (from && made.has(from)) fs.rmSync(from, { recursive: true, force: true });
      for (const path of paths) if (path) hide(path);
    };
  },
  symlink(link, target, at, type) {
    const path = heldPath(at, false);
    if (!path) return undefined;
    return () => {
      removeLeftover(path);
      link(target, placeToChange(path, 'content'), type);
    };
  },
  // What is written to a hard link would reach the real file, so the overlay gets a copy.
  link: (_, from, to) => () =>
    fs.copyFileSync(toRead(from) as string, ...(toCreate(to, fs.constants.COPYFILE_EXCL, 0) as [string, number])),
  readdir(list, target, options) {
    const given = hasOverlay() && guardedPath(target);
    const folder = given && withoutLinks(given);
    if (!folder || !(isInOverlay(placeOf(folder)) || layersOf(folder).length > 1)) return undefined;
    return () =>
      layersOf(folder).length > 0 ? listing(list, folder, toFile(String(target)), options) : list(placeOf(folder));
  },
  realpath(real, target, options) {
    const place = toRead(target);
    return place === target ? undefined : () => withRealPaths(String(real(place, options)));
  },
};

function withRealError(work: () => unknown): unknown {
  try {
    return unguarded(work);
  } catch (thrown) {
    const error = thrown as Error & { path?: string };
    throw Object.assign(error, { message: withRealPaths(error.message), path: withRealPaths(error.path ?? '') });
  }
}

/** Wraps one form of a function of `ANSWERED`. `deliver` gets the work, and the call's last argument. */
function answer(
  holder: object,
  key: string,
  name: string,
  deliver: (work: () => unknown, last: unknown) => unknown,
): void {
  wrapFunction(holder, key, (real, self, args) => {
    const sync = Reflect.get(fs, `${name}Sync`) as AnyFunction;
    const work = guard.isOn && unguarded(() => ANSWERED[name]!(sync, ...args.filter((arg) => !isFunction(arg))));
    return work ? deliver(() => withRealError(work), args.at(-1)) : real.apply(self, args);
  });
}

function atOnce(work: () => unknown): unknown {
  return work();
}

function byCallback(work: () => unknown, done: unknown): void {
  let results: unknown[];
  try {
    results = [null, work()];
  } catch (thrown) {
    results = [thrown];
  }
  process.nextTick(done as AnyFunction, ...results);
}

/** These only read, or work on a file that is open already, or open theirs through `fs.open`. */
const HARMLESS =
  /^(f(chown|chmod|datasync|stat|sync|truncate|utimes)|(read|write)v?|close|create(Read|Write)Stream|glob|statfs|openAsBlob|watch|(un)?watchFile|[A-Z_].*)$/;

/** A newer Node may have a function that changes files in a way which the overlay does not know. */
function refuseUnknown(holder: object): void {
  for (const key of Object.keys(holder)) {
    const name = key.replace(/Sync$/, '');
    if (name in REDIRECTED || name in ANSWERED || HARMLESS.test(name) || name === 'mkdtempDisposable') continue;
    wrapFunction(holder, key, (real, self, args) => {
      if (!guard.isOn) return real.apply(self, args);
      holdBack('process', `call fs.${key}, which webpkr does not know`);
      throw new Error(`webpkr does not know fs.${key}, and so cannot let it run.`);
    });
  }
}

/** Node makes and removes such a folder in native code, so it is done here with the guarded functions. */
function guardDisposableFolders(): void {
  function make([prefix, options]: unknown[], dispose: symbol): object {
    const path = fs.mkdtempSync(prefix as string, options as BufferEncoding);
    const remove = (): void => fs.rmSync(path, { recursive: true, force: true });
    const call = dispose === Symbol.dispose ? remove : async (): Promise<void> => remove();
    return { path, remove: call, [dispose]: call };
  }
  wrapFunction(fs, 'mkdtempDisposableSync', (_real, _self, args) => make(args, Symbol.dispose));
  wrapFunction(fs.promises, 'mkdtempDisposable', async (_real, _self, args) => make(args, Symbol.asyncDispose));
}

export function guardFiles(): void {
  [fs, fs.promises].forEach(refuseUnknown);
  guardDisposableFolders();
  for (const [name, redirect] of Object.entries(REDIRECTED)) {
    const call = (real: AnyFunction, self: unknown, args: unknown[]): unknown => {
      const paths = guard.isOn ? unguarded(() => redirect(...args)) : [];
      return real.apply(self, [...paths, ...args.slice(paths.length)]);
    };
    wrapFunction(fs, `${name}Sync`, call);
    wrapFunction(fs, name, call);
    wrapFunction(fs.promises, name, call);
  }
  answer(fs.realpathSync, 'native', 'realpath', atOnce);
  answer(fs.realpath, 'native', 'realpath', byCallback);
  for (const name of Object.keys(ANSWERED)) {
    answer(fs, `${name}Sync`, name, atOnce);
    answer(fs, name, name, byCallback);
    answer(fs.promises, name, name, async (work) => work());
  }
}
