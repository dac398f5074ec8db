// The tests that need no registry, without those that run many builds or processes.
import all from '../ava.config.mjs';

export default {
  ...all,
  files: [
    'test/{engine,values,webpack,edits,merge,dsl,inspect}/*.test.mjs',
    'test/{functional-blocks/protocol,trace/tracing}.test.mjs',
    '!test/*/{differential,first-match,limits,loading,which}.test.mjs',
  ],
};
