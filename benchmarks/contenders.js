// The same config, built in each way. A fragment is one named entry, one alias, one extension, one rule with a loader
// and its options, and one plugin. Each contender loads its library when it is first asked for.

class Plugin {
  constructor(index) {
    this.index = index;
  }
  apply() {}
}

/** What the fragments are made of. Making these is not part of any measurement. */
function partsOf(count, prefix = 'name') {
  return Array.from({ length: count }, (_, index) => ({
    name: `${prefix}${index}`,
    file: `./src/${index}.js`,
    extension: `.e${index}`,
    pattern: new RegExp(`\\.e${index}$`),
    loader: `loader-${index}`,
    level: index,
  }));
}

function fragmentOf(part) {
  return {
    entry: { [part.name]: [part.file] },
    resolve: { alias: { [part.name]: part.file }, extensions: [part.extension] },
    module: { rules: [{ test: part.pattern, use: [{ loader: part.loader, options: { level: part.level } }] }] },
    plugins: [new Plugin(part.level)],
  };
}

const fragments = new WeakMap();

/** The parts as plain objects, made once for all the runs of a measurement. */
function fragmentsOf(parts) {
  return fragments.get(parts) ?? fragments.set(parts, parts.map(fragmentOf)).get(parts);
}

function writeFragment(part) {
  entry(part.name, part.file);
  resolve(() => {
    alias(part.name, part.file);
    extensions(part.extension);
  });
  module$(() =>
    rule(() => {
      test(part.pattern);
      use(part.loader, { level: part.level });
    }),
  );
  plugin(new Plugin(part.level));
}

function script(write, options = { validate: false }) {
  const webpkr = require('webpkr');
  return (parts) => webpkr(() => parts.forEach(write), { env: 'production', ...options })();
}

function merging(library) {
  const { merge } = require(library);
  return (parts) => merge(fragmentsOf(parts));
}

function mergingInLoop(library) {
  const { merge } = require(library);
  return (parts) => fragmentsOf(parts).reduce((all, fragment) => merge(all, fragment), {});
}

const contenders = {
  script: () => script(writeFragment),
  merge: () => merging('webpkr/merge'),
  'webpack-merge': () => merging('webpack-merge'),

  'webpack-chain'() {
    const Chain = require('webpack-chain');
    return (parts) => {
      const chain = new Chain();
      for (const part of parts) {
        chain.entry(part.name).add(part.file);
        chain.resolve.alias.set(part.name, part.file);
        chain.resolve.extensions.add(part.extension);
        chain.module.rule(part.name).test(part.pattern).use('only').loader(part.loader).options({ level: part.level });
        chain.plugin(part.name).use(new Plugin(part.level));
      }
      return chain.toConfig();
    };
  },

  'immutability-helper'() {
    const update = require('immutability-helper');
    const step = (config, { entry, resolve, module, plugins }) =>
      update(config, {
        entry: { $merge: entry },
        resolve: { alias: { $merge: resolve.alias }, extensions: { $push: resolve.extensions } },
        module: { rules: { $push: module.rules } },
        plugins: { $push: plugins },
      });
    const empty = { entry: {}, resolve: { alias: {}, extensions: [] }, module: { rules: [] }, plugins: [] };
    return (parts) => fragmentsOf(parts).reduce(step, empty);
  },
};

/** The log of the script in which each fragment also runs a function, so that there are effects to save. */
function logFor(parts) {
  const withFunction = (part) => {
    writeFragment(part);
    spec({ resolve: { alias: { [part.name]: (file) => `${file}?changed` } } });
  };
  return require('webpkr/log').logOf(script(withFunction)(parts));
}

/** What is measured against one other way, and not against all peers. */
const variations = {
  /** The floor: the seven call sites of a fragment are captured and kept, and nothing else is done. */
  sites() {
    function capture() {
      const site = {};
      const limit = Error.stackTraceLimit;
      Error.stackTraceLimit = 1;
      Error.captureStackTrace(site, capture);
      Error.stackTraceLimit = limit;
      return site;
    }
    return (parts) => parts.map(() => [capture(), capture(), capture(), capture(), capture(), capture(), capture()]);
  },
  'merge in a loop': () => mergingInLoop('webpkr/merge'),
  'webpack-merge in a loop': () => mergingInLoop('webpack-merge'),
  validated: () => script(writeFragment, { validate: true }),
  /** One edit for each rule. */
  edits: () => (parts) =>
    require('webpkr')(
      () => {
        module$({ rules: parts.map((part) => fragmentOf(part).module.rules[0]) });
        for (const part of parts) edit({ rule: part.pattern, loader: part.loader }, () => options({ edited: true }));
      },
      { validate: false },
    )(),
  /** The same by hand: each makes one pass over the rules, and one `update` of the rule that it finds. */
  passes() {
    const update = require('immutability-helper');
    const step = (rules, { pattern: { source } }) => {
      const [found] = rules.filter(({ test }) => test.source === source);
      return update(rules, { [rules.indexOf(found)]: { use: { 0: { options: { $merge: { edited: true } } } } } });
    };
    return (parts) =>
      parts.reduce(
        step,
        parts.map((part) => fragmentOf(part).module.rules[0]),
      );
  },
  /** The two halves of a saved log's way. What they start from is made once, outside the measurement. */
  saving() {
    const { serializeLog } = require('webpkr/log');
    return Object.assign((log) => serializeLog(log), { prepare: logFor });
  },
  reading() {
    const { parseLog, serializeLog } = require('webpkr/log');
    return Object.assign((text) => parseLog(text), { prepare: (parts) => serializeLog(logFor(parts)) });
  },
  /** Each fragment is a named block, and every other one is disabled. */
  named() {
    const { block } = require('webpkr/dsl');
    return script((part, index) => {
      block(part.name, writeFragment)(part);
      if (index % 2 === 1) disable(part.name);
    });
  },
  mixed: () =>
    script((part, index) => {
      const around = [(closure) => closure(), doFirst, prepend, production][index % 4];
      around(() => writeFragment(part));
      development(() => writeFragment(part));
    }),
};

module.exports = { contenders, fragmentsOf, partsOf, variations };
