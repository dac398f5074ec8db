import { availableParallelism } from 'node:os';
import { serveWarmProcesses } from './test/support/warm/server.mjs';

const isCold = process.env.COLD || process.platform === 'win32';

export default {
  files: ['test/**/*.test.mjs'],
  timeout: '20m',
  workerThreads: false,
  // A test often waits for a page, a timer or another process.
  concurrency: availableParallelism() + 1,
  environmentVariables: isCold ? {} : { WARM_SOCKET: serveWarmProcesses() },
};
