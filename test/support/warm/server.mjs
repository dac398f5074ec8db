// Runs in ava's own process. It lends each test file a pool of warm processes, and the same pool to a later file.
import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { Pool } from './pool.mjs';

/** Gives the path of the socket. Each line on it is a call, or the result with that call's id, as JSON. */
export function serveWarmProcesses() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'warm-')));
  const [pools, lent] = [[], new Set()];

  function lend(socket) {
    const pool = pools.find((each) => !lent.has(each)) ?? new Pool(folder);
    if (!pools.includes(pool)) pools.push(pool);
    lent.add(pool);
    socket.on('close', () => {
      pool.endPrograms();
      lent.delete(pool);
    });
    const calls = createInterface(socket).on('error', () => socket.destroy());
    calls.on('line', async (line) => {
      const { id, args, ...options } = JSON.parse(line);
      socket.write(`${JSON.stringify({ id, ...(await pool.run(args, options).ended) })}\n`);
    });
  }

  const socket = join(folder, 'socket');
  createServer(lend).listen(socket).unref();
  process.once('beforeExit', () => pools.forEach((pool) => pool.close()));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true, maxRetries: 10 }));
  return socket;
}
