// Warm processes, each of which runs one Node program after another. host.mjs is their side.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const START = fileURLToPath(new URL('start.cjs', import.meta.url));

/** V8 is to keep the code that it has compiled, and to collect garbage seldom, since the cores are busy. */
const V8_FLAGS = [
  '--no-flush-bytecode',
  '--min-semi-space-size=32',
  '--max-semi-space-size=32',
  '--single-threaded-gc',
];

// A warm process has a pool too. These are kept from the guard and the environment of the program that it runs.
const { closeSync, fstatSync, ftruncateSync, openSync, readSync, unlinkSync } = fs;
const env = { ...process.env };

function namelessFile(folder) {
  const name = join(folder, `output-${process.pid}`);
  const file = openSync(name, 'a+');
  unlinkSync(name);
  return file;
}

function takeText(file) {
  const bytes = Buffer.alloc(fstatSync(file).size);
  readSync(file, bytes, { position: 0 });
  ftruncateSync(file);
  return bytes.toString();
}

function keepAlive(child, isAwaited) {
  for (const handle of [child, child.channel]) handle?.[isAwaited ? 'ref' : 'unref']();
}

export class Pool {
  #hosts = new Set();

  /** `folder` is for temporary files. As with `spawn`, a `detached` process has a process group of its own. */
  constructor(folder, { detached = false } = {}) {
    this.folder = folder;
    this.detached = detached;
  }

  #start() {
    const outputs = [namelessFile(this.folder), namelessFile(this.folder)];
    const child = spawn(process.execPath, [...V8_FLAGS, START, this.folder], {
      cwd: this.folder,
      env,
      detached: this.detached,
      stdio: ['ignore', ...outputs, 'ipc'],
    });
    const host = { child, end: undefined };
    const end = ({ status, signal }) => {
      const [stdout, stderr] = outputs.map(takeText);
      host.end?.({ status, signal, stdout, stderr });
      host.end = undefined;
      keepAlive(child, false);
    };
    child.on('message', end);
    child.on('exit', (status, signal) => {
      this.#hosts.delete(host);
      end({ status, signal });
      outputs.forEach((file) => closeSync(file));
    });
    this.#hosts.add(host);
    return host;
  }

  /** Runs `node ...args`. Gives the id of the process at once, and its status, signal and output when it has ended. */
  run(args, { cwd, env }) {
    const host = [...this.#hosts].find(({ end }) => !end) ?? this.#start();
    const ended = new Promise((resolve) => (host.end = resolve));
    keepAlive(host.child, true);
    host.child.send({ args, cwd, env });
    return { pid: host.child.pid, ended };
  }

  has(pid) {
    return [...this.#hosts].some(({ child }) => child.pid === pid);
  }

  /** Ends the programs that still run, as after a test's timeout. Nothing waits for their processes, or uses them again. */
  endPrograms() {
    for (const host of [...this.#hosts].filter(({ end }) => end)) {
      this.#hosts.delete(host);
      host.child.kill();
      keepAlive(host.child, false);
    }
  }

  close() {
    return Promise.all([...this.#hosts].map(({ child }) => dismiss(child)));
  }
}

/** Waits for a child that ends when its parent hangs up. */
export function dismiss(child) {
  if (!child.connected) return undefined;
  keepAlive(child, true);
  child.disconnect();
  return once(child, 'exit');
}
