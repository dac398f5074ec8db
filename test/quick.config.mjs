// The tests that need no registry, and few real builds.
export default {
  files: [
    'test/{engine,values,webpack,edits,merge,dsl,loading,inspect}/*.test.mjs',
    'test/functional-blocks/protocol.test.mjs',
    'test/trace/tracing.test.mjs',
  ],
  workerThreads: false,
  timeout: '2m',
};
