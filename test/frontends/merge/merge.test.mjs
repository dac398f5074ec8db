import test from 'ava';
import six from 'webpack-merge';
import { explain, logOf, reduce } from 'webpkr/log';
import byDefault, { CustomizeRule, merge, mergeWithRules } from 'webpkr/merge';
import { project, require } from '../../support/project.mjs';
import { configOf, lineAt } from '../../support/script.mjs';

const byLoader = mergeWithRules({
  module: { rules: { test: CustomizeRule.Match, use: { loader: 'match', options: 'merge' } } },
});

const joins = test.macro((t, first, second, expected) => {
  const withTest = (...rules) => ({ module: { rules: rules.map((each) => ({ test: /a/, ...each })) } });
  t.deepEqual(byLoader(withTest(first), withTest(second)), withTest(...expected));
});
const [A, B] = [{ loader: 'a' }, { loader: 'b' }];
const withOptions = (options) => ({ loader: 'a', options });

test('rules with no loader in common and another field stay apart', joins, { use: [A] }, { use: [B], exclude: /x/ }, [
  { use: [A] },
  { use: [B], exclude: /x/ },
]);
test('rules that differ only in their loaders join', joins, { use: [A] }, { use: [B] }, [{ use: [A, B] }]);
test(
  'rules with a loader in common keep the fields of both',
  joins,
  { use: [A], include: '/x' },
  { use: [A], exclude: /y/ },
  [{ use: [A], include: '/x', exclude: /y/ }],
);
test('use may be one object', joins, { use: withOptions({ x: 1 }) }, { use: withOptions({ y: 2 }) }, [
  { use: withOptions({ x: 1, y: 2 }) },
]);
test('loaders may be names', joins, { use: ['a', 'b'] }, { use: ['c'] }, [{ use: ['a', 'b', 'c'] }]);
test('options of only the second are kept', joins, { use: [A] }, { use: [withOptions({ x: 1 })] }, [
  { use: [withOptions({ x: 1 })] },
]);
test('options of only the first are kept', joins, { use: [withOptions({ x: 1 })] }, { use: [A] }, [
  { use: [withOptions({ x: 1 })] },
]);
test('the loader shorthand never lands beside use', joins, A, { use: [A] }, [A, { use: [A] }]);
test(
  'conditions match by meaning',
  joins,
  { test: [/a/, { not: [/b/, '/c'] }], use: [A] },
  { test: [{ not: ['/c', /b/] }, /a/], use: [B] },
  [{ test: [/a/, { not: [/b/, '/c'] }], use: [A, B] }],
);
test('RegExps with other flags do not match', joins, { use: [A] }, { test: /a/i, use: [B] }, [
  { use: [A] },
  { test: /a/i, use: [B] },
]);

test("the exports are webpack-merge's", (t) => {
  t.deepEqual(
    Object.keys(require('webpack-merge')).filter((name) => !(name in require('webpkr/merge'))),
    [],
  );
  t.true(byDefault === merge && require('webpkr/merge') === merge);
  t.deepEqual({ ...CustomizeRule }, { ...six.CustomizeRule });
});

test('promises and undefined are refused with the same TypeErrors', (t) => {
  const rules = (strategy) => ({ list: { id: 'match', value: strategy } });
  const clash = [{ list: [{ id: 1, value: 1 }] }, { list: [{ id: 1, value: 2 }] }];
  const calls = [
    ...[[], [undefined], [{}, undefined], [[{}, undefined]], [Promise.resolve({}), {}], [[Promise.resolve({})]]].map(
      (args) => (library) => library.merge(...args),
    ),
    ...['append', 'prepend', 'merge'].map((strategy) => (library) => library.mergeWithRules(rules(strategy))(...clash)),
  ];
  for (const call of calls)
    t.throws(() => call(byDefault), { instanceOf: TypeError, message: t.throws(() => call(six)).message });
});

test('what webpack-merge drops without a word is merged, or refused', (t) => {
  t.deepEqual(merge(false, { a: 1 }), { a: 1 });
  t.deepEqual(merge([{ a: 1 }], { b: 2 }), { a: 1, b: 2 });
  t.throws(() => merge({}, Promise.resolve({})), { instanceOf: TypeError, message: 'Promises are not supported' });
  t.throws(() => merge({}, () => ({})), {
    name: 'WebpkrError',
    message: /Argument 2 of merge\(\)[^]*merge\.test\.mjs:\d+[^]*Call it/,
  });
});

test('class instances are never taken apart', (t) => {
  class Cache {
    a = 1;
  }
  const instance = new Cache();
  t.is(merge({ cache: new Cache() }, { cache: instance }).cache, instance);
  t.is(merge({ cache: { b: 1 } }, { cache: instance }).cache, instance);
  t.is(
    mergeWithRules({ plugins: { a: 'match' } })({ plugins: [instance] }, { plugins: [new Cache()] }).plugins[0],
    instance,
  );
});

test('smart keeps every field of the rules that it joins, and the later wins', (t) => {
  const joined = (...rules) =>
    merge.smart(rules.map((rule) => ({ module: { rules: [{ test: /a/, ...rule }] } }))).module.rules;
  t.deepEqual(
    joined(
      { use: ['a'], type: 'asset', sideEffects: true, resolve: { extensions: ['.a'], symlinks: false } },
      { use: ['b'], type: 'javascript/auto', sideEffects: false, resolve: { extensions: ['.b'] }, layer: 'own' },
    ),
    [
      {
        ...{ test: /a/, use: ['a', 'b'], type: 'javascript/auto', sideEffects: false, layer: 'own' },
        resolve: { extensions: ['.b'], symlinks: false },
      },
    ],
  );
  t.deepEqual(joined({ type: 'asset' }, { use: ['a'] }), [{ test: /a/, type: 'asset', use: ['a'] }]);
  t.deepEqual(joined({ loader: 'a', options: { a: 1 } }, { options: { b: 2 } }), [
    { test: /a/, loader: 'a', options: { a: 1, b: 2 } },
  ]);
  const [b, c] = [{ test: /b/ }, { test: /c/ }];
  t.deepEqual(joined({ rules: [b], oneOf: [b], use: ['a'] }, { rules: [c], oneOf: [c], use: ['b'] }), [
    { test: /a/, rules: [b, c], oneOf: [b, c], use: ['a', 'b'] },
  ]);
  t.deepEqual(joined({ oneOf: [b] }, { use: ['a'] }), [{ test: /a/, oneOf: [b], use: ['a'] }]);
  t.deepEqual(joined({ use: ['a'] }, { oneOf: [b] }), [{ test: /a/, oneOf: [b] }]);
  t.deepEqual(joined({ loader: 'a', options: {} }, { oneOf: [b] }), [{ test: /a/, oneOf: [b] }]);
  for (const loaders of [{ use: ['a'] }, { loader: 'a' }])
    t.deepEqual(joined({ layer: 'own' }, { ...loaders, oneOf: [b] }), [
      { test: /a/, layer: 'own', ...loaders, oneOf: [b] },
    ]);
});

test('an argument that has a log keeps its lines, in any position', (t) => {
  const script = configOf(() => {
    module$(() => {
      rule(() => {
        use('own-loader');
      });
    });
    edit({ loader: 'own-loader' }, () => ident('i'));
    devtool('eval');
  });
  const plain = { module: { rules: [{}] } };
  for (const [config, index] of [
    [merge(script, plain), 0],
    [merge(plain, script), 1],
    [merge({}, merge(plain, script)), 1],
  ]) {
    t.is(lineAt(explain(logOf(config), `module.rules[${index}].use[0].loader`).writes[0].entry), "use('own-loader');");
    t.is(lineAt(explain(logOf(config), 'devtool').writes[0].entry), "devtool('eval');");
    t.deepEqual(reduce(logOf(config)), config);
  }
});

test('an argument that was changed after it was made counts as it is now', (t) => {
  const first = merge({ a: 1, list: [1] }, {});
  first.list.push(2);
  delete first.a;
  const config = merge(first, { list: [3] });
  t.deepEqual([config, reduce(logOf(config))], Array(2).fill({ list: [1, 2, 3] }));
});

test('in a project of three files, explain names the line and the argument', async (t) => {
  const variant = (fields) =>
    `const { merge } = require('webpkr/merge');\nmodule.exports = merge(require('./webpack.common.js'), ${fields});`;
  const app = project(t, {
    'src/index.js': 'console.log(process.env.NODE_ENV)',
    'webpack.common.js': "module.exports = { devtool: 'eval' }",
    'webpack.dev.js': variant("{ mode: 'development' }"),
    'webpack.prod.js': variant("{ mode: 'production', devtool: 'source-map' }"),
  });
  const explained = async (file) => (await app.webpkr(['explain', 'devtool', '--config', file])).stdout;
  t.regex(await explained('webpack.dev.js'), /webpack\.common\.js:1 +\$set 'eval' +merge, argument 1\n$/);
  t.regex(
    await explained('webpack.prod.js'),
    /overridden, merge, argument 1\n.*webpack\.prod\.js:2 +\$set 'source-map' +merge, argument 2\n$/,
  );
  t.deepEqual(Object.keys(await app.build(['--config', 'webpack.prod.js'])), ['main.js', 'main.js.map']);
  t.is(await app.output(), 'production');
});
