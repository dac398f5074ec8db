import { inspect } from 'node:util';
import test from 'ava';
import CssMinimizer from 'css-minimizer-webpack-plugin';
import Html from 'html-webpack-plugin';
import Extract from 'mini-css-extract-plugin';
import Terser from 'terser-webpack-plugin';
import webpack from 'webpack';
import { WebpkrError } from 'webpkr';
import { explain, logOf, reduce } from 'webpkr/log';
import { project, USUAL_CONFIG } from '../../support/project.mjs';
import { configOf, lineAt } from '../../support/script.mjs';

class Keeper {
  constructor(options) {
    this.options = options;
  }
  apply() {}
}

const editing = (instance, changes) =>
  configOf(() => {
    plugin(instance);
    edit({ plugin: instance.constructor }, () => options(changes));
  }).plugins[0];

const REAL = [
  [Html, { title: 'a', minify: false }, { title: 'b' }],
  [Extract, { ignoreOrder: true }, { filename: 'b.css' }],
  [Terser, { parallel: 2 }, { terserOptions: { mangle: false } }],
  [CssMinimizer, { parallel: 2 }, { minimizerOptions: { preset: 'lite' } }],
  [webpack.DefinePlugin, { A: '1' }, { B: '2' }],
  [webpack.SourceMapDevToolPlugin, { filename: '[file].map' }, { noSources: true }],
];
for (const [Class, given, changes] of REAL) {
  test(`an edited ${Class.name} equals one that was built with the change, and the original stays`, (t) => {
    const original = new Class(given);
    // A default that is a function is a new one in each instance.
    const state = (instance) => inspect(instance, { depth: 9, sorted: true });
    t.is(state(editing(original, changes)), state(new Class({ ...given, ...changes })));
    t.is(state(original), state(new Class(given)));
  });
}

test('a plugin whose rebuilding gives another function is not proved', (t) => {
  class Wrapping {
    constructor({ filter }) {
      this.options = { filter: [(name) => filter(name)] };
    }
    apply() {}
  }
  t.throws(() => editing(new Wrapping({ filter: Boolean }), { a: 1 }), { instanceOf: WebpkrError, message: /swap\(/ });
});

test('a function in a spec runs once on an instance, and explain names its line', (t) => {
  const instance = new Keeper({ count: 0 });
  const log = logOf(
    configOf(() => {
      plugin(instance);
      spec((config) => void config.plugins[0].options.count++);
    }),
  );
  t.regex(lineAt(explain(log, 'plugins[0].options.count').writes.at(-1).entry), /^spec\(/);
  t.is(reduce(log).plugins[0], instance);
  t.is(instance.options.count, 1);
});

test("the options that no edit has touched are the user's own objects", (t) => {
  const given = { seed: {}, other: { a: 1 } };
  const [untouched] = configOf(() => plugin(Keeper, given)).plugins;
  const [touched] = configOf(() => {
    plugin(Keeper, given);
    edit({ plugin: Keeper }, () => options({ other: { a: 2 } }));
  }).plugins;
  t.is(untouched.options, given);
  t.is(touched.options.seed, given.seed);
  t.deepEqual([touched.options.other, given.other], [{ a: 2 }, { a: 1 }]);
});

test('inside resolve, a selector looks at the plugins of the resolver', (t) => {
  const config = configOf(() => {
    extend({ plugins: [new Keeper({})], resolve: { plugins: [new Keeper({})] } });
    resolve(() => edit({ plugin: Keeper }, () => options({ a: 1 })));
  });
  t.deepEqual([config.plugins, config.resolve.plugins], [[new Keeper({})], [new Keeper({ a: 1 })]]);
});

test('define and provide win over earlier plugins, flat or nested, without a warning', async (t) => {
  const app = project(t, {
    'src/index.js': 'console.log(A, process.env.B, process.env.KEPT, C, word)',
    'src/old.js': "module.exports = 'old'",
    'src/new.js': "module.exports = 'new'",
    'webpack.config.js': USUAL_CONFIG,
    'webpkr.js': `const { DefinePlugin, ProvidePlugin } = require('webpack')
      mode('none')
      plugin([new DefinePlugin({ A: '0', 'process.env': { B: '0', KEPT: '9' } }), new ProvidePlugin({ word: './old.js' })])
      define({ A: '1', 'process.env.B': '2', C: '3' })
      provide('word', './new.js')`,
  });
  t.regex((await app.webpack()).all, /compiled successfully/);
  t.is(await app.output(), '1 2 9 3 new');
});

test('a name that the constructor derives from an edited one follows it', (t) => {
  class Naming extends Keeper {
    constructor({ filename, chunkFilename = filename.replace('/', '/[id].') }) {
      super({ filename, chunkFilename });
    }
  }
  const { plugins } = configOf(() => {
    plugin(new Naming({ filename: 'css/a.css' }));
    edit({ plugin: Naming }, () => options({ filename: 'css/b.css' }));
  });
  t.is(plugins[0].options.chunkFilename, 'css/[id].b.css');
});
