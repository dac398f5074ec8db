import { availableParallelism } from 'node:os';

/** A file called a.slow.test.mjs belongs to `npm run test:slow`, and so on. One without such a word belongs to `npm test`. */
const suite = process.env.npm_lifecycle_event?.split('test:')[1] ?? process.env.SUITE;

export default {
  files: suite ? [`test/**/*.${suite}.test.mjs`] : ['test/**/*.test.mjs', '!test/**/*.*.test.mjs'],
  timeout: '20m',
  workerThreads: false,
  concurrency: availableParallelism(),
};
