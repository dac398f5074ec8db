// Runs a command in a warm process, with the same result as in a new one. With COLD=1, no process is warm.
import { existsSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import test from 'ava';
import { Pool } from './pool.mjs';

/** Chromium without its interface opens a page with less than half the work. Cold calls have the whole browser. */
const headlessShell = process.env.PATH.split(delimiter)
  .map((folder) => join(folder, 'chromium-headless-shell'))
  .find(existsSync);

let pool;

test.after.always(async () => {
  await pool?.close();
  if (pool) rmSync(pool.folder, { recursive: true, maxRetries: 10 });
});

/** A tool after `--` needs real processes. So do Node's own flags, and any option of `execFile` but the environment. */
export function canRunWarm(args, { env, ...others } = {}) {
  const needsProcess = args.includes('--') || env?.NODE_OPTIONS || Object.keys(others).length > 0;
  return !needsProcess && !process.env.COLD && process.platform !== 'win32';
}

export async function runWarm(args, { cwd, env }) {
  pool ??= new Pool(realpathSync(mkdtempSync(join(tmpdir(), 'warm-'))));
  const { ended } = pool.run(args, { cwd, env: { CHROME_PATH: headlessShell, ...process.env, ...env } });
  const { status, signal, stdout, stderr } = await ended;
  return { status: status ?? signal, stdout, stderr, all: stdout + stderr };
}
