// Configs that build, and so may have no error.
import test from 'ava';
import { project, text } from '../../support/project.mjs';

const FILES = {
  'src/index.js': "import './a.css'",
  'src/a.css': '.a { color: red }',
  'C#/index.js': '',
  'mark.js': 'module.exports = (code) => code',
};

const UNKNOWN_OPTION = "module: { rules: [{ test: /css$/, loader: 'css-loader', options: { unknown: 1 } }] }";

const CASES = {
  'a plugin that applies the extractor': {
    fields: text`
      module: { rules: [{ test: /css$/, use: [Extract.loader, 'css-loader'] }] },
      plugins: [new (class Preset { apply(compiler) { new Extract().apply(compiler) } })()]`,
  },
  'a plugin that gives a loader an alias': {
    fields: text`
      module: { rules: [{ test: /css$/, use: ['css-loader', 'own'] }] },
      plugins: [({ options }) => { options.resolveLoader.alias = { own: __dirname + '/mark.js' } }]`,
  },
  'a missing loader that no module meets': {
    fields: "module: { rules: [{ test: /css$/, use: 'css-loader' }, { mimetype: 'text/plain', loader: './missing' }] }",
    warnings: ['unresolved-loader'],
  },
  'options that validate: false lets pass': {
    fields: `validate: false, ${UNKNOWN_OPTION}`,
    warnings: ['invalid-options'],
  },
  'options that futureDefaults lets pass': {
    fields: `mode: 'production', experiments: { futureDefaults: true, css: false }, ${UNKNOWN_OPTION}`,
    warnings: ['invalid-options'],
  },
  'an unknown option that futureDefaults lets pass': {
    fields: "mode: 'production', experiments: { futureDefaults: true }, unknown: true",
    warnings: ['schema'],
  },
  'options that Rspack lets pass': { fields: UNKNOWN_OPTION, warnings: ['invalid-options'], isRspack: true },
  'an entry in a folder with # in its name': { fields: "entry: __dirname + '/C#/index.js?query'" },
  'a plugin that reads the options of the cache': {
    fields: text`
      cache: { type: 'filesystem' },
      module: { rules: [{ test: /css$/, use: 'css-loader' }] },
      plugins: [({ hooks, options }) => {
        for (const hook of [hooks.environment, hooks.compile]) hook.tap('Reader', () => options.cache.cacheLocation.length)
      }]`,
  },
  'a glob': { fields: "module: { rules: [{ test: { glob: '**/src/*.css' }, use: 'css-loader' }] }" },
  'two pages that are named by their content': {
    fields: text`
      module: { rules: [{ test: /css$/, use: 'css-loader' }] },
      plugins: ['One', 'Two'].map((title) => new Html({ title, filename: '[contenthash].html' }))`,
  },
};

for (const [title, { fields, warnings = [], isRspack }] of Object.entries(CASES)) {
  test(`${title} is no error`, async (t) => {
    const app = project(t, {
      ...FILES,
      [isRspack ? 'rspack.config.js' : 'webpack.config.js']: text`
        const Extract = require('mini-css-extract-plugin')
        const Html = require('html-webpack-plugin')
        module.exports = { mode: 'none', ${fields} }`,
    });
    const build = await (isRspack ? app.rspack() : app.webpack());
    t.is(build.status, 0, build.all);
    t.deepEqual(
      (await app.ask(['check'])).map(({ id, severity }) => [id, severity]),
      warnings.map((id) => [id, 'warning']),
    );
    const errors = (await app.ask(['check', '--build'])).filter(({ severity }) => severity === 'error');
    t.deepEqual(errors, []);
  });
}

test('merged-twice names the hook whose config was merged into itself', async (t) => {
  const config = (call) => text`
    const { merge } = require('webpack-merge')
    const change = require('webpkr').hook(() => devtool(false))
    const config = { mode: 'none', module: { rules: [{ test: /css$/, use: 'css-loader' }] } }
    module.exports = merge(config, ${call})`;
  const app = project(t, { ...FILES, 'webpack.config.js': config('change(config)') });
  t.regex((await app.webpack()).all, /Unknown word/);
  t.deepEqual(
    (await app.ask(['check'])).map(({ id, source }) => [id, source.line]),
    [['merged-twice', 2]],
  );
  app.write({ 'webpack.config.js': config('change(config) && {}') });
  t.deepEqual([await app.ask(['check']), (await app.webpack()).status], [[], 0]);
});

test('a data: URL is no second copy of the project', async (t) => {
  const app = project(t, {
    'package.json': '{ "name": "shop", "version": "1.0.0" }',
    'webpack.config.js': "module.exports = { mode: 'none', module: { rules: [{ test: /css$/, use: 'css-loader' }] } }",
    'src/index.js': "import './a.css'",
    'src/a.css': "h1 { background: url('data:image/svg+xml;utf8,%3Csvg/%3E') }",
  });
  t.deepEqual(await app.ask(['check', '--build']), []);
});
