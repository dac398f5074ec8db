// Runs a command in a warm process, with the same result as in a new one.
import { EventEmitter, once } from 'node:events';
import { existsSync } from 'node:fs';
import { connect } from 'node:net';
import { delimiter, join } from 'node:path';
import { createInterface } from 'node:readline';
import test from 'ava';

/** Chromium without its interface opens a page with less than half the work. */
export const headlessShell = process.env.PATH.split(delimiter)
  .map((folder) => join(folder, 'chromium-headless-shell'))
  .find(existsSync);

/** ava.config.mjs sets this, unless all calls are to be cold. */
const { WARM_SOCKET } = process.env;
const results = new EventEmitter();
let [socket, calls] = [undefined, 0];

test.after.always(() => socket?.end());

function connectToPool() {
  const opened = connect(WARM_SOCKET);
  createInterface(opened).on('line', (line) => {
    const { id, ...result } = JSON.parse(line);
    results.emit(id, result);
  });
  return opened;
}

/** A tool after `--` needs real processes. So do Node's own flags, and any option of `execFile` but the environment. */
export function canRunWarm(args, { env, ...others } = {}) {
  const needsProcess = args.includes('--') || env?.NODE_OPTIONS || Object.keys(others).length > 0;
  return Boolean(WARM_SOCKET) && !needsProcess;
}

export async function runWarm(args, { cwd, env }) {
  const call = { id: `call ${calls++}`, args, cwd, env: { CHROME_PATH: headlessShell, ...process.env, ...env } };
  socket ??= connectToPool();
  socket.write(`${JSON.stringify(call)}\n`);
  const [{ status, signal, stdout, stderr }] = await once(results, call.id);
  return { status: status ?? signal, stdout, stderr, all: stdout + stderr };
}
