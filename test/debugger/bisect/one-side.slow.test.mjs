// bisect with no sides, judged by the user's own test.
import test from 'ava';
import { placeIn } from '../../support/pages.mjs';
import { BUNDLERS, project, text } from '../../support/project.mjs';

const library = (type, name) => text`
  module.exports = {
    mode: 'production',
    output: {
      ${type}
      ${name}
      filename: 'lib.js',
    },
  };
`;
const FILES = {
  'src/index.js': 'export const add = (a, b) => a + b;',
  'test.js': "require('assert').equal(require('./dist/lib.js').add(1, 2), 3);",
};
const BISECT = ['bisect', '--test', 'node test.js'];

/** Rspack has no `libraryTarget`. */
const CASES = [
  ['webpack', "libraryTarget: 'commonjs2',", "library: 'x',", '', 'output.library'],
  ['Rspack', "library: { type: 'commonjs2',", "name: 'x' },", '},', 'output.library.name'],
];

for (const [name, type, wrong, right, cause] of CASES)
  test.serial(`a library that hides its exports under its name ends at that line, with ${name}`, async (t) => {
    const { config } = BUNDLERS[name];
    const app = project(t, { ...FILES, [config]: library(type, wrong) });
    const before = app.state();
    const { result, causes } = await app.ask(BISECT);
    t.deepEqual(
      [result, causes.map(({ path, source }) => [path, placeIn(app, source)])],
      ['found', [[cause, `${config}:5`]]],
    );
    t.deepEqual(app.state(), before);
    const twin = await app.write({ [config]: library(type, right) }).webpkr(BISECT);
    t.like(twin, { status: 1, stdout: 'The project passes.\nSo there is nothing to bisect. 1 build.\n' });
  });

test.serial('a trial that passes only by the file of an earlier build is no cure', async (t) => {
  const app = project(t, {
    ...FILES,
    'webpack.config.js': "module.exports = { mode: 'none', output: { filename: 'lib.js' } };",
    'src/index.js': 'export const add = (a, b) => a - b;',
    'dist/lib.js': 'exports.add = () => 3;',
  });
  const { status, stdout } = await app.webpkr(BISECT);
  t.is(status, 1);
  t.regex(stdout, /None of them alone makes it pass/);
});

test.serial('the files of an ordinary build do not hide a cause', async (t) => {
  const app = project(t, {
    'src/index.js': "console.log(require('kit'))",
    'node_modules/kit/index.js': "module.exports = 'ran'",
    'test.js':
      "global.self = global; console.log = () => (process.exitCode = 0); process.exitCode = 1; require('./dist/main.js')",
    'webpack.config.js': text`
      module.exports = {
        mode: 'production',
        output: { library: { type: 'commonjs2' } },
        optimization: { splitChunks: { chunks: 'initial', minSize: 0 } },
      }`,
  });
  const built = await app.build();
  const { causes } = await app.ask(BISECT);
  t.deepEqual(
    causes.map(({ source }) => placeIn(app, source)),
    ['webpack.config.js:4'],
  );
  t.deepEqual(app.files(), built);
});
