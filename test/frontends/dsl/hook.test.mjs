import test from 'ava';
import fc from 'fast-check';
import webpack from 'webpack';
import webpkr, { hook, WebpkrError } from 'webpkr';
import { logOf, reduce } from 'webpkr/log';
import { project } from '../../support/project.mjs';
import { configOf, lineAt, seeded } from '../../support/script.mjs';

const OPTIONS = { projectDir: '/project', validate: false };

const frameworks = () => ({
  mode: 'production',
  entry: { main: ['./a.js'], admin: { import: ['./b.js'] } },
  output: { filename: '[name].js', environment: { arrowFunction: false } },
  resolve: { extensions: ['.js'], alias: { a: '/a' } },
  module: {
    rules: [
      { test: /\.js$/, include: '/project/src', use: [{ loader: 'babel-loader', options: { presets: ['a'] } }] },
      { oneOf: [{ test: /\.css$/, use: ['style-loader', { loader: 'css-loader' }] }, { type: 'asset' }] },
    ],
  },
  plugins: [new webpack.DefinePlugin({ A: '1' }), new webpack.SourceMapDevToolPlugin({ filename: 'a.map' })],
});

/** Each edit, with the part of the config that it may change. */
const EDITS = [
  ['devtool', () => devtool(false)],
  ['output.filename', () => output(() => filename('a.js'))],
  ['output.environment', () => remove('output.environment')],
  ['resolve.extensions', () => prepend(() => resolve(() => extensions('.ts')))],
  ['resolve.alias', () => spec((config) => void (config.resolve.alias.b = '/b'))],
  ['entry', () => edit({ entry: true }, () => prepend(() => import$('./polyfill.js')))],
  ['module.rules.0.use', () => edit({ loader: 'babel-loader' }, () => options({ presets: [['a', { b: 1 }]] }))],
  ['module.rules.0.include', () => edit({ rule: /\.js$/ }, () => narrow(() => include(/lib|src/)))],
  ['module.rules.1.oneOf.0.use.0', () => swap({ loader: 'style-loader', optional: true }, () => use('other-loader'))],
  ['module.rules.2', () => module$(() => rule({ test: /\.txt$/, type: 'asset/source' }))],
  ['plugins.0', () => define('A', '2')],
  ['plugins.1', () => edit({ plugin: 'SourceMapDevToolPlugin' }, () => options({ noSources: true }))],
];

function objectsIn(value, path = '') {
  if (typeof value !== 'object') return [];
  const parts = Array.isArray(value) || value.constructor === Object ? Object.entries(value) : [];
  return [[path, value], ...parts.flatMap(([key, part]) => objectsIn(part, `${path}${key}.`))];
}

test('hook and extend give equal configs, and a hook leaves untouched parts the same objects', (t) => {
  fc.assert(
    fc.property(fc.array(fc.constantFrom(...EDITS), { maxLength: 6 }), (edits) => {
      const script = () => edits.forEach(([, run]) => run());
      const config = frameworks();
      const before = objectsIn(config);
      t.is(hook(script, OPTIONS)(config), config);
      t.deepEqual(
        config,
        configOf(() => {
          extend(frameworks());
          script();
        }),
      );
      t.deepEqual(reduce(logOf(config)), config);

      const after = new Map(objectsIn(config));
      const fresh = new Map(objectsIn(frameworks()));
      for (const [path, object] of before.slice(1)) {
        if (!edits.some(([part]) => `${part}.`.startsWith(path) || path.startsWith(`${part}.`)))
          t.is(after.get(path), object, path);
        t.deepEqual(object, fresh.get(path), `the framework's own ${path} is never changed`);
      }
    }),
    seeded(100),
  );
});

test('the log starts with the config as given, also before doFirst', (t) => {
  const config = webpkr.hook(() => doFirst(() => name('ours')), OPTIONS)({ name: 'theirs' });
  t.deepEqual(
    logOf(config).map(({ block }) => block),
    ['base', 'name'],
  );
  t.deepEqual([config, reduce(logOf(config).slice(0, 1))], [{ name: 'ours' }, { name: 'theirs' }]);
});

test('a script that fails on one config of a list leaves them all as they were', (t) => {
  const list = [frameworks(), { name: 'no rules' }];
  const change = hook(() => {
    devtool(false);
    remove({ loader: 'css-loader' });
  }, OPTIONS);
  t.throws(() => change(list), { instanceOf: WebpkrError, message: /No loader matches/ });
  t.deepEqual(list, [frameworks(), { name: 'no rules' }]);
});

test('the framework is a global and in the argument, and the environment falls back to the mode', (t) => {
  const seen = [];
  const script = (given) => void seen.push([given.framework, framework, given.env]);
  const context = { isServer: true };
  hook(script)({ mode: 'production' }, context);
  hook(script, { env: 'staging' })({ mode: 'production' });
  t.deepEqual(seen, [
    [context, context, 'production'],
    [{}, {}, 'staging'],
  ]);
  t.is(seen[0][0], context);
});

test('validation reports only what the script wrote', (t) => {
  t.deepEqual(hook(() => bail(true))({ own: 1 }), { own: 1, bail: true });
  const error = t.throws(() => hook(() => mode('prod'))({ own: 1 }), { message: /^mode is 'prod'/ });
  t.regex(lineAt(error), /mode\('prod'\)/);
  t.notRegex(error.message, /no such option/);
});

test('what is no config, or cannot be written to, is an error', (t) => {
  const change = hook(() => bail(true), OPTIONS);
  t.throws(() => change(Promise.resolve({})), { instanceOf: WebpkrError, message: /got a promise/ });
  t.throws(() => change(Object.freeze({})), { instanceOf: WebpkrError, message: /frozen/ });
});

test('a hook runs a script file afresh for each config', async (t) => {
  const app = project(t, {
    'webpkr/index.js': "require('./part')",
    'webpkr/part.js': 'when(framework.isServer, () => target("node")); bail(true)',
  });
  t.deepEqual(
    await app.json(`const change = require('webpkr').hook();
      console.log(JSON.stringify([change({}, { isServer: true }), change({}, {})]))`),
    [{ target: 'node', bail: true }, { bail: true }],
  );
});
