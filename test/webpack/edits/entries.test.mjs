import test from 'ava';
import { WebpkrError } from 'webpkr';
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
