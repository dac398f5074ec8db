import { availableParallelism } from 'node:os';

export default {
  files: ['test/**/*.test.mjs', '!test/browser', '!test/frameworks', '!test/windows'],
  timeout: '10m',
  workerThreads: false,
  concurrency: availableParallelism(),
};
