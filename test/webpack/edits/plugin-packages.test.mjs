import test from 'ava';
import { project, text, USUAL_CONFIG } from '../../support/project.mjs';

const FILES = {
  'webpack.config.js': USUAL_CONFIG,
  'node_modules/only-esm/package.json': '{ "type": "module" }',
  'node_modules/only-esm/index.js': 'export default class Plugin { apply() {} }',
  'node_modules/preset/node_modules/nested/index.js': 'exports.NestedPlugin = class Plugin { apply() {} }',
  'node_modules/preset/index.js': "module.exports = new (require('nested').NestedPlugin)()",
  'webpkr.mjs': text`
    import { VueLoaderPlugin } from 'vue-loader'
    import OnlyEsm from 'only-esm'
    import nested from 'preset'
    plugin([Object.assign(new VueLoaderPlugin(), { id: 'vue' }), Object.assign(new OnlyEsm(), { id: 'esm' }), Object.assign(nested, { id: 'nested' })])
    plugin('html-webpack-plugin')
    remove({ plugin: cliArgs().name })`,
};

test('a plugin is selected by its package and by its export, apart from others whose class has its name', async (t) => {
  const left = await project(t, FILES).json(text`
    const names = ['vue-loader', 'VueLoaderPlugin', 'only-esm', 'nested', 'NestedPlugin', 'html-webpack-plugin', 'Plugin']
    const left = (name) => require('webpkr')()({ name }).plugins.map(({ id = 'html' }) => id).join(' ')
    console.log(JSON.stringify(Object.fromEntries(names.map((name) => [name, left(name)]))))`);
  t.deepEqual(left, {
    'vue-loader': 'esm nested html',
    VueLoaderPlugin: 'esm nested html',
    'only-esm': 'vue nested html',
    nested: 'vue esm html',
    NestedPlugin: 'vue esm html',
    'html-webpack-plugin': 'vue esm nested',
    Plugin: 'html',
  });
});

test('a package is found by the file that an import loads', async (t) => {
  const plugin = 'export class Plugin { apply() {} }';
  const left = await project(t, {
    'node_modules/only-import/package.json': '{ "type": "module", "exports": { "import": "./a.js" } }',
    'node_modules/only-import/a.js': plugin,
    'node_modules/dual/package.json': '{ "exports": { "import": "./a.mjs", "require": "./a.js" } }',
    'node_modules/dual/a.mjs': plugin,
    'node_modules/dual/a.js': 'exports.Plugin = class Plugin { apply() {} }',
    'webpkr.mjs': text`
      import { Plugin as One } from 'only-import'
      import { Plugin as Two } from 'dual'
      plugin([Object.assign(new One(), { id: 'only-import' }), Object.assign(new Two(), { id: 'dual' })])
      remove({ plugin: cliArgs().name })`,
  }).json(
    "console.log(JSON.stringify(['only-import', 'dual'].map((name) => require('webpkr')()({ name }).plugins.map(({ id }) => id))))",
  );
  t.deepEqual(left, [['dual'], ['only-import']]);
});

test('a package that gives none of the plugins matches none, and is not loaded', async (t) => {
  const { all } = await project(t, { ...FILES, 'node_modules/idle/index.js': "console.log('It ran.')" }).webpack([
    '--env',
    'name=idle',
  ]);
  t.notRegex(all, /It ran/);
  t.regex(all, /No plugin matches \{ plugin: 'idle' \}\.\n {2}at webpkr\.mjs:6/);
});

test('a saved log answers for an edit by package, without that package', async (t) => {
  const app = project(t, {
    'webpkr.js': text`
      plugin('html-webpack-plugin', { title: 'a' })
      edit({ plugin: 'html-webpack-plugin' }, () => options({ title: 'b' }))`,
  });
  const elsewhere = project(t, { 'log.json': (await app.webpkr(['log', '--json'])).stdout }, { only: [] });
  t.regex(
    (await elsewhere.webpkr(['explain', 'plugins[0].options.title', '--log', 'log.json'])).all,
    /= 'b'\n[^]*webpkr\.js:2/,
  );
});
