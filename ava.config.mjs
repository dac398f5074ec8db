import { availableParallelism, tmpdir } from 'node:os';
import { serveWarmProcesses } from './test/support/warm/server.mjs';

// A warm process keeps the code of dist/, which a watching run outlives. And a socket's path has about 100 bytes at most.
const isWatching = process.argv.includes('--watch') || process.argv.includes('-w');
const isCold = process.env.COLD || process.platform === 'win32' || isWatching || tmpdir().length > 80;

export default {
  files: ['test/**/*.test.mjs'],
  timeout: '20m',
  workerThreads: false,
  // A test often waits for a page, a timer or another process.
  concurrency: availableParallelism() + 1,
  environmentVariables: isCold ? {} : { WARM_SOCKET: serveWarmProcesses() },
};
