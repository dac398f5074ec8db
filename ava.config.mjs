import { availableParallelism } from 'node:os';

export default {
  files: ['test/**/*.test.mjs'],
  timeout: '20m',
  workerThreads: false,
  // A test often waits for a page, a timer or another process.
  concurrency: availableParallelism() + 1,
};
