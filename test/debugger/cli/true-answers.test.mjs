// Answers that have to be true of the user's files, and of use.
import test from 'ava';
import { project, text } from '../../support/project.mjs';

async function answer(t, files, ...words) {
  const all = typeof files === 'string' ? { 'webpack.config.js': files } : files;
  const result = await project(t, { 'src/a.svg': '', ...all }).webpkr(words);
  t.is(result.status, 0, result.all);
  return result.all;
}

test('rules whose issuers exclude each other are alternatives', async (t) => {
  const config = text`
    module.exports = { module: { rules: [
      { test: /\.svg$/, issuer: /\.js$/, use: 'for-scripts' },
      { test: /\.svg$/, issuer: /\.css$/, use: 'for-styles' },
      { test: /\.svg$/, use: 'for-both' },
    ] } }`;
  const { alternatives } = JSON.parse(await answer(t, config, 'which', 'src/a.svg', '--json'));
  t.deepEqual(
    alternatives.map(({ loaders }) => loaders.map(({ name }) => name)),
    [['for-both', 'for-scripts'], ['for-both', 'for-styles'], ['for-both']],
  );
});

test('a branch is shown with the conditions of the rule around it', async (t) => {
  const config = "module.exports = { module: { rules: [{ test: /svg$/, oneOf: [{ type: 'asset' }] }] } }";
  t.regex(await answer(t, config, 'which', 'src/a.svg'), /oneOf\[0\] .* inside test: \/svg\$\/\n/);
});

test('which says so if there is no such file', async (t) => {
  t.regex(await answer(t, 'module.exports = {}', 'which', 'react'), /There is no file react\./);
  t.notRegex(await answer(t, 'module.exports = {}', 'which', 'src/a.svg'), /There is no file/);
});

test('a write that an object has refused is not listed', async (t) => {
  const config = text`
    const config = { output: Object.freeze({ filename: 'a.js' }) }
    config.output.filename = 'b.js'
    delete config.output.filename
    config.output.filename = 'a.js'
    module.exports = config`;
  t.is(
    await answer(t, config, 'explain', 'output.filename'),
    "output.filename = 'a.js'\n\n  webpack.config.js:1   'a.js'\n",
  );
});

test('code that was compiled without a source map has true lines, or none', async (t) => {
  const files = (options) => ({
    'webpack.config.js': text`
      require('babel-register-7')({ presets: ['@babel/preset-env'], cache: false, ${options} })
      module.exports = require('./part.js').default`,
    'part.js': text`
      import path from 'path'
      export default {
        name: path.basename('web'),
        devtool: false,
      }`,
  });
  t.regex(await answer(t, files('sourceMaps: false'), 'explain', 'devtool'), /part\.js \(line unknown\)/);
  t.regex(await answer(t, files('sourceMaps: false, retainLines: true'), 'explain', 'devtool'), /part\.js:4 /);
  t.regex(await answer(t, files(''), 'explain', 'devtool'), /part\.js:4 /);
});

test("a plugin's own default is marked, and a method has its own line", async (t) => {
  const config = text`
    const Extract = require('mini-css-extract-plugin')
    module.exports = { plugins: [
      new Extract({ filename: 'a.css' }),
      {
        apply() {},
      },
    ] }`;
  t.regex(
    await answer(t, config, 'explain', 'plugins[0].options.ignoreOrder'),
    /false +default of MiniCssExtractPlugin\n$/,
  );
  t.notRegex(await answer(t, config, 'explain', 'plugins[0].options.filename'), /default/);
  t.regex(await answer(t, config, 'explain', 'plugins[1].apply'), /webpack\.config\.js:5 /);
});

test("a value that was the argument of the user's call names that call too", async (t) => {
  const files = {
    'node_modules/builder/package.json': '{ "name": "builder", "peerDependencies": { "webpack": "*" } }',
    'node_modules/builder/index.js': text`
      exports.setPath = function (path) { this.path = path + '/' }
      exports.config = function () { return { output: { publicPath: this.path }, mode: 'none' } }`,
    'webpack.config.js': text`
      const builder = require('builder')
      const named = (name) => ({ name })
      builder.setPath('/o')
      module.exports = { ...builder.config(), ...named('none') }`,
  };
  t.regex(
    await answer(t, files, 'explain', 'output.publicPath'),
    /index\.js:2 +'\/o\/' +given at webpack\.config\.js:3\n/,
  );
  t.regex(await answer(t, files, 'explain', 'name'), /config\.js:2 +'none' +given at webpack\.config\.js:4\n/);
  t.notRegex(await answer(t, files, 'explain', 'mode'), /given at/);
});

test("a rule from a package that does not depend on webpack has that package's file, and a column if it is minified", async (t) => {
  const files = {
    'node_modules/addon/index.js': `${'var a=0;'.repeat(50)}exports.add=c=>{c.module.rules.push({loader:require.resolve("./index")})}`,
    'webpack.config.js': "require('addon').add(module.exports = { module: { rules: [] } })",
  };
  t.regex(await answer(t, files, 'explain', 'module.rules[0]'), /addon.index\.js:1:4\d\d /);
});

test('an object that takes the place of another says what it wiped', async (t) => {
  const plain = text`
    module.exports = { resolve: { alias: { '@': '/src', vue: 'vue/esm' } } }
    module.exports.resolve.alias = { lib: '/lib' }`;
  t.regex(
    await answer(t, plain, 'explain', 'resolve.alias'),
    /config\.js:2 replaced the object, and so wiped @, vue\./,
  );
  const script = "resolve(() => alias({ vue: 'vue/esm' }))\nreplace(() => resolve(() => alias({ lib: '/lib' })))";
  t.regex(
    await answer(t, { 'webpkr.js': script }, 'explain', 'resolve.alias'),
    /webpkr\.js:2 replaced the object, and so wiped vue\./,
  );
});

test("diff lists the values in which a rule differs, and a plugin's option once", async (t) => {
  const config = text`
    const Html = require('html-webpack-plugin')
    const name = process.env.NODE_ENV
    module.exports = {
      module: { rules: [{ test: /a$/, include: '/' + name, loader: name }] },
      plugins: [new Html({ title: name })],
    }`;
  t.deepEqual(
    JSON.parse(
      await answer(t, config, 'diff', 'a', 'b', '--json').then((all) => all.slice(0, all.lastIndexOf('\n]') + 2)),
    ).map(({ path }) => path),
    ['module.rules[0].include', 'module.rules[0].loader', 'plugins[0].userOptions.title'],
  );
});

test("--config and --config-name work with Rspack's CLI alone", async (t) => {
  const files = { 'other.js': "module.exports = [{ devtool: 'eval' }, { name: 'b', devtool: false }]" };
  const app = project(t, files, { only: ['@rspack/core', '@rspack/cli'] });
  for (const name of ['2', 'b'])
    t.is((await app.webpkr(['print', 'devtool', '--config', 'other.js', '--config-name', name])).all, 'false\n');
});

test('print shows what a constructed plugin holds', async (t) => {
  const app = project(t, {
    'webpack.config.js': "module.exports = { plugins: [new (require('webpack').DefinePlugin)({ API: 1 })] }",
  });
  t.is((await app.webpkr(['print'])).all, '{ plugins: [DefinePlugin { definitions: { API: 1 } }] }\n');
  t.like(await app.ask(['print']), { plugins: [{ name: 'DefinePlugin', value: { definitions: { API: 1 } } }] });
});
