import test from 'ava';
import webpkr from 'webpkr';
import { test as test_ } from 'webpkr/dsl';
import { project, text, USUAL_CONFIG } from '../../support/project.mjs';
import { lineAt } from '../../support/script.mjs';

const faultOf = (t, closure) => t.throws(webpkr(closure), { instanceOf: webpkr.WebpkrError });

test('a bad loader gets its path, its value, what was expected, and its own line', (t) => {
  const error = faultOf(t, () => {
    module$(() => {
      rule(() => {
        test_(/a/);
        use('fine');
        use(42);
      });
    });
  });
  t.is(
    error.message.split('\n')[0],
    'module.rules[0].use[1] is 42, but webpack expects an object, a function or a string.',
  );
  t.is(lineAt(error), 'use(42);');
  t.is(error.message.split('\n').length, 2);
});

test('each kind of fault is put in words', (t) => {
  const cases = [
    [
      { output: { filname: 'a' } },
      /^output\.filname is 'a', but webpack has no such option[^]*Did you mean filename\?/,
    ],
    [{ output: { jsonpFunction: 'a' } }, /successor is chunkLoadingGlobal/],
    [
      { module: { rules: [{ use: [{ loader: 'a', query: {} }] }] } },
      /^module\.rules\[0\]\.use\[0\]\.query [^]*successor is options/,
    ],
    [{ output: { filename: '/a.js' } }, /expects a relative path/],
    [{ mode: 'prodution' }, /Did you mean production\?/],
    [{ devtool: 'sourcemap' }, /^devtool is 'sourcemap', but webpack expects text that matches/],
    [{ cache: { type: 'filesystem', maxAge: -1 } }, /^cache\.maxAge is -1, but webpack expects a number of at least 0/],
    [{ output: { library: { name: 'A' } } }, /^output\.library/],
    [{ entry: { a: { runtime: 'r' } } }, /^entry\.a is .*expects an object with import/],
    [{ entry: [] }, /an array that is not empty/],
    [{ plugins: [{}] }, /^plugins\[0\] is \{\}, but webpack expects an object with apply/],
    [{ bail: 1, name: 2 }, /^bail is 1[^]*\n\nname is 2/],
  ];
  for (const [config, words] of cases) t.regex(faultOf(t, () => extend(config)).message, words);
});

test('validation is off on request, in either place, and for Rspack', (t) => {
  t.is(webpkr(() => bail(1), { validate: false })().bail, 1);
  t.is(webpkr(() => (bail(1), validate(false)))().bail, 1);
  t.is(webpkr(() => bail(1), { bundler: 'rspack' })().bail, 1);
});

test("an ordinary webpack run reports the script's line", async (t) => {
  const app = project(t, {
    'webpack.config.js': USUAL_CONFIG,
    'webpkr.js': text`
      module$(() => rule(() => {
        use({ laoder: 'a' });
      }));`,
  });
  const { status, all } = await app.webpack();
  t.not(status, 0);
  t.regex(all, /module\.rules\[0\]\.use\[0\]\.laoder is 'a'.*\n {2}at webpkr\.js:2 .*\nDid you mean loader\?/);
  t.true(all.split('\n').length < 10, all);
});

test('a valid config does not cost reading the schema', async (t) => {
  const code =
    "require('webpkr')(() => mode('none'))(); console.log(JSON.stringify(Object.keys(require.cache).filter((file) => /WebpackOptions/.test(file))))";
  t.regex(String(await project(t).json(code)), /^[^,]*WebpackOptions\.check\.js$/);
});
