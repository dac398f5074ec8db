// Copying keeps meaning.
import test from 'ava';
import fc from 'fast-check';
import update from 'immutability-helper';
import { merge } from 'webpkr/merge';
import { project, USUAL_CONFIG } from '../../support/project.mjs';
import { configOf, seeded } from '../../support/script.mjs';

test('a required Babel preset keeps its hidden mark, and builds', async (t) => {
  const app = project(t, {
    'src/index.js': 'console.log(String(() => 1))',
    '.browserslistrc': 'ie 11',
    'webpack.config.js': USUAL_CONFIG,
    'webpkr.js': `mode('none'); module$(() => rule(() => use('babel-loader', { presets: [require('@babel/preset-env')] })))`,
  });
  await app.build();
  t.regex(await app.output(), /^function/);
});

test('hidden properties are kept and stay hidden, also on what is edited or merged into', (t) => {
  const MARK = Symbol('mark');
  const hide = (object) => Object.defineProperties(object, { __names: { value: ['css'] }, [MARK]: { value: true } });
  const given = () => ({
    resolve: hide({ symlinks: false }),
    module: { rules: [hide({ test: /a/, use: [hide({ loader: 'a' })] })] },
  });
  const configs = [
    configOf(() => extend(given())),
    configOf(() => {
      resolve({ extensions: ['.a'] });
      extend(given());
      edit({ loader: 'a' }, () => options({ b: 1 }));
      spec((config) => void (config.module.rules[0].sideEffects = true));
    }),
    merge(given(), { resolve: { extensions: ['.a'] } }),
  ];
  for (const { resolve, module } of configs) {
    for (const object of [resolve, module.rules[0], module.rules[0].use[0]]) {
      t.deepEqual([object.__names, object[MARK]], [['css'], true]);
      t.false('__names' in { ...object } || MARK in { ...object });
    }
  }
});

test('an edit keeps what a loader would have read from its query', async (t) => {
  const app = project(t, {
    'src/index.js': "console.log(require('./a.txt'))",
    'src/a.txt': '',
    'webpack.config.js': USUAL_CONFIG,
    'webpkr.js': `mode('none'); output({ publicPath: '/' })
      module$(() => rule({ test: /txt$/, use: 'file-loader?esModule=false' }))
      edit({ loader: 'file-loader' }, () => options({ name: '[name].[ext]' }))`,
  });
  await app.build();
  t.is(await app.output(), '/a.txt');
});

test('symbol keys work as in immutability-helper', (t) => {
  const key = fc.constantFrom(Symbol('a'), Symbol('b'), 'c');
  const specs = fc.oneof(
    fc.tuple(key, fc.nat(3)).map(([each, value]) => ({ $merge: { [each]: value } })),
    fc.tuple(key, fc.nat(3)).map(([each, value]) => ({ [each]: { $set: value } })),
    key.map((each) => ({ $unset: [each] })),
  );
  fc.assert(
    fc.property(fc.array(specs, { minLength: 1 }), (all) => {
      const { loader } = configOf(() => all.forEach((each) => spec({ loader: each })));
      t.deepEqual(
        loader,
        all.reduce((value, each) => update(value, each), {}),
      );
    }),
    seeded(100),
  );
});
