// Plugins and loaders are other people's code. While we only look, they write no file, start no process, use no network
// and cannot end the process. It is a guard against what honest code does, and no sandbox.
import { AsyncLocalStorage } from 'node:async_hooks';
import dgram from 'node:dgram';
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import net from 'node:net';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { formatFile, toFile } from '../../core/lines';
import { isFunction, once } from '../../core/values';
import { interceptChildren, wrapFunction } from './children';

/** The functions of `fs` that change something, with the positions of the paths that they change. */
const WRITERS: Record<string, number[]> = {
  ...Object.fromEntries(
    'writeFile appendFile truncate mkdir mkdtemp rm rmdir unlink chmod lchmod chown lchown utimes lutimes'
      .split(' ')
      .map((name) => [name, [0]]),
  ),
  ...{ rename: [0, 1], copyFile: [1], cp: [1], link: [1], symlink: [1] },
};

/** `deed` is the name of the function of `fs`. */
type Permission = (path: string, deed: string) => boolean;

let isOn = false;
const permissions: Permission[] = [];
const compiling = new AsyncLocalStorage<boolean>();

/** What the guard has prevented, in words that follow "tried to". */
export const heldBack: string[] = [];

/** Errors that nobody caught while the guard was on. */
export const strays: unknown[] = [];

/** Lets the paths be written for which `allows` holds. It is asked right before each write. */
export function allowWrites(allows: Permission): void {
  permissions.push(allows);
}

/** Loaders and minimizers may need processes, as Sass and esbuild do. This allows them to the code that follows from here. */
export function allowProcesses(): void {
  compiling.enterWith(true);
}

export function unguarded<T>(work: () => T): T {
  const before = isOn;
  isOn = false;
  try {
    return work();
  } finally {
    isOn = before;
  }
}

function holdsBack(deed: string): true {
  heldBack.push(deed);
  return true;
}

/** An open file has been allowed already. */
function refuses(target: unknown, deed: string): boolean {
  if (!isOn || !(typeof target === 'string' || target instanceof URL || Buffer.isBuffer(target))) return false;
  const path = resolve(toFile(String(target)));
  return !unguarded(() => permissions.some((allows) => allows(path, deed))) && holdsBack(`change ${formatFile(path)}`);
}

function opensToWrite(flags: unknown): boolean {
  const { O_WRONLY, O_RDWR, O_CREAT } = fs.constants;
  return typeof flags === 'number'
    ? (flags & (O_WRONLY | O_RDWR | O_CREAT)) !== 0
    : typeof flags === 'string' && /[wa+]/.test(flags);
}

function guardFiles(): void {
  for (const [name, positions] of Object.entries(WRITERS)) {
    const isRefused = (args: unknown[]): boolean => positions.some((position) => refuses(args[position], name));
    const result = (args: unknown[]): unknown => (name === 'mkdtemp' ? `${String(args[0])}XXXXXX` : undefined);
    wrapFunction(fs, `${name}Sync`, (real, self, args) => (isRefused(args) ? result(args) : real.apply(self, args)));
    wrapFunction(fs.promises, name, (real, self, args) =>
      isRefused(args) ? Promise.resolve(result(args)) : real.apply(self, args),
    );
    wrapFunction(fs, name, (real, self, args) => {
      const done = args.at(-1);
      return isFunction(done) && isRefused(args) ? process.nextTick(done, null, result(args)) : real.apply(self, args);
    });
  }

  // Whoever opens a file to write gets one that has no name. The null device would take a change of its mode for real.
  const { openSync, unlinkSync } = fs;
  let count = 0;
  const nameless = (): string =>
    join(tmpdir(), `webpkr-${process.pid}-${Math.random().toString(36).slice(2)}${count++}`);
  const isRefused = ([path, flags]: unknown[]): boolean => opensToWrite(flags) && refuses(path, 'open');
  function openNameless(): number {
    const file = nameless();
    const descriptor = openSync(file, 'wx+', 0o600);
    unguarded(() => unlinkSync(file));
    return descriptor;
  }
  wrapFunction(fs, 'openSync', (real, self, args) => (isRefused(args) ? openNameless() : real.apply(self, args)));
  wrapFunction(fs, 'open', (real, self, args) =>
    isRefused(args) ? process.nextTick(args.at(-1) as () => void, null, openNameless()) : real.apply(self, args),
  );
  wrapFunction(fs.promises, 'open', async (real, self, args) => {
    if (!isRefused(args)) return real.apply(self, args);
    const file = nameless();
    const handle = await real.call(self, file, 'wx+', 0o600);
    unguarded(() => unlinkSync(file));
    return handle;
  });
}

function guardNetwork(): void {
  for (const [holder, name] of [
    [net.Server.prototype, 'listen'],
    [dgram.Socket.prototype, 'bind'],
  ] as const)
    wrapFunction(holder, name, (real, self, args) =>
      isOn && holdsBack('open a port') ? self : real.apply(self, args),
    );
  wrapFunction(net.Socket.prototype, 'connect', (real, self, args) => {
    if (!(isOn && holdsBack('use the network'))) return real.apply(self, args);
    const socket = Object.assign(self as net.Socket, { connecting: true });
    process.nextTick(() => socket.destroy(new Error('webpkr lets nothing use the network while it looks.')));
    return socket;
  });
}

/** Puts the guard in place, still off. This has to precede the code that it guards, which may keep the functions that it finds. */
export const installGuard = once(() => {
  guardFiles();
  guardNetwork();
  interceptChildren((command, env) => (isOn && !compiling.getStore() && holdsBack(`run ${command}`) ? undefined : env));
  wrapFunction(process, 'exit', (exit, self, args) => {
    if (isOn) throw new Error(`process.exit(${args.join()}) was called.`);
    return exit.apply(self, args);
  });
  syncBuiltinESMExports();
  return true;
});

/** Turns the guard on for the rest of the process, since a plugin may have left work for later. What it prints is dropped. */
export const startGuard = once(() => {
  installGuard();
  isOn = true;
  for (const stream of [process.stdout, process.stderr]) {
    wrapFunction(stream, 'write', (write, self, args) => {
      if (!isOn) return write.apply(self, args);
      if (isFunction(args.at(-1))) process.nextTick(args.at(-1) as () => void);
      return true;
    });
  }
  for (const event of ['uncaughtException', 'unhandledRejection'])
    process.removeAllListeners(event).on(event, (thrown) => strays.push(thrown));
  return true;
});
