import { availableParallelism } from 'node:os';

export default {
  files: ['test/**/*.test.mjs', '!test/browser', '!test/frameworks'],
  timeout: '10m',
  workerThreads: false,
  concurrency: availableParallelism(),
};
