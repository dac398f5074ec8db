import test from 'ava';
import { WebpkrError } from 'webpkr';
import { project, text } from '../../support/project.mjs';
import { configOf } from '../../support/script.mjs';

const edited = (given, script) =>
  configOf(() => {
    entry(given);
    script();
  }).entry;
const polyfill = (selector) => () => edit({ entry: selector }, () => prepend(() => import$('./p.js')));

test('an edit reaches entries of every form', (t) => {
  t.deepEqual(edited('./a.js', polyfill('main')), ['./p.js', './a.js']);
  t.deepEqual(edited({ a: './a.js', b: ['./b.js'], c: { import: './c.js', runtime: 'r' } }, polyfill(true)), {
    a: ['./p.js', './a.js'],
    b: ['./p.js', './b.js'],
    c: { import: ['./p.js', './c.js'], runtime: 'r' },
  });
  t.deepEqual(
    edited('./a.js', () => edit({ entry: true }, () => runtime('r'))),
    { main: { import: ['./a.js'], runtime: 'r' } },
  );
});

test('a name or a RegExp selects only those entries, for edit and remove', (t) => {
  const given = { app: ['./a.js'], 'pages/b': ['./b.js'] };
  t.deepEqual(edited(given, polyfill(/^pages/)), { ...given, 'pages/b': ['./p.js', './b.js'] });
  t.deepEqual(
    edited(given, () => remove({ entry: 'app' })),
    { 'pages/b': ['./b.js'] },
  );
  t.throws(() => edited(given, polyfill('ap')), { instanceOf: WebpkrError, message: /No entry matches[^]*pages\/b/ });
});

test('an entry that is a function is edited each time that webpack calls it', async (t) => {
  let calls = 0;
  const result = edited(
    async () => ({ a: [`./${++calls}.js`], b: './b.js' }),
    () => {
      polyfill(true)();
      remove({ entry: 'b' });
    },
  );
  t.is(calls, 0);
  t.deepEqual(edited(() => ({}), polyfill(true))(), {});
  t.deepEqual([await result(), await result()], [{ a: ['./p.js', './1.js'] }, { a: ['./p.js', './2.js'] }]);
  t.throws(
    edited(() => ({ a: './a.js' }), polyfill('b')),
    { instanceOf: WebpkrError, message: /entries\.test\.mjs/ },
  );
});

test('an entry that is a function can be added to, in every way', async (t) => {
  const gives = (given, script) => edited(() => given, script)();
  const named = { a: './a.js' };
  t.deepEqual(
    gives(named, () => entry('b', './b.js')),
    { ...named, b: ['./b.js'] },
  );
  t.deepEqual(
    gives(named, () => extend({ entry: { a: './b.js' } })),
    { a: ['./a.js', './b.js'] },
  );
  t.deepEqual(
    gives(named, () => prepend(() => entry('a', './p.js'))),
    { a: ['./p.js', './a.js'] },
  );
  t.deepEqual(
    gives(named, () => replace(() => entry('a', './b.js'))),
    { a: ['./b.js'] },
  );
  t.deepEqual(
    gives(named, () => remove('entry.a')),
    {},
  );
  t.deepEqual(
    gives(named, () => entry('b', () => dependOn('a'))),
    { ...named, b: { dependOn: ['a'] } },
  );
  t.deepEqual(
    gives('./a.js', () => entry('./b.js')),
    ['./a.js', './b.js'],
  );
  t.deepEqual(
    gives('./a.js', () => entry('b', './b.js')),
    { main: './a.js', b: ['./b.js'] },
  );
  t.deepEqual(await gives(Promise.resolve(named), () => entry('b', './b.js')), { ...named, b: ['./b.js'] });
  t.deepEqual(named, { a: './a.js' });
  t.throws(() => gives(named, () => entry('./b.js')), {
    instanceOf: WebpkrError,
    message: /entries\.test\.mjs[^]*Give it a name/,
  });
});

test("a hook adds an entry to a tool's function, and webpack builds both", async (t) => {
  const app = project(t, {
    'webpack.config.js': text`
      const tools = { mode: 'none', entry: async () => ({ main: './a.js' }) }
      module.exports = require('webpkr').hook(() => entry('admin', './b.js'))(tools)`,
    'a.js': "console.log('tool')",
    'b.js': "console.log('own')",
  });
  await app.build();
  t.deepEqual([await app.output(), await app.output('dist/admin.js')], ['tool', 'own']);
  app.write({ 'log.json': (await app.webpkr(['log', '--json'])).stdout });
  t.is((await app.webpkr(['print', 'mode', '--log', 'log.json'])).all, "'none'\n");
});
