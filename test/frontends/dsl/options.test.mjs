import test from 'ava';
import webpack from 'webpack';
import { test as test_ } from 'webpkr/dsl';
import { logOf } from 'webpkr/log';
import { configOf } from '../../support/script.mjs';

const gives = test.macro((t, closure, expected) => t.deepEqual(configOf(closure), expected));
const ruleGives = test.macro((t, closure, expected) =>
  t.deepEqual(configOf(() => module$(() => rule(closure))).module.rules, [expected]),
);
const fn = (data) => data;

test('an empty script gives {}', gives, () => {}, {});
test(
  'a script whose blocks are all skipped gives {}',
  gives,
  () => (development(() => mode('development')), output(() => staging(() => {}))),
  {},
);

test(
  'relative paths are resolved where webpack demands absolute ones',
  gives,
  () => {
    context('src');
    output(() => (path$('dist'), filename('js/a.js')));
    extend({ cache: { type: 'filesystem', cacheDirectory: '.cache' }, resolve: { modules: ['lib'] } });
    module$({ rules: [{ include: ['src/', '/else'], exclude: { not: 'a' }, resourceQuery: 'raw' }] });
  },
  {
    context: '/project/src',
    output: { path: '/project/dist', filename: 'js/a.js' },
    cache: { type: 'filesystem', cacheDirectory: '/project/.cache' },
    resolve: { modules: ['lib'] },
    module: { rules: [{ include: ['/project/src/', '/else'], exclude: { not: '/project/a' }, resourceQuery: 'raw' }] },
  },
);

test(
  'a second output adds to the first, in either form',
  gives,
  () => {
    output({ clean: true, unknown: [1] }, () => library(() => name('Lib')));
    output(() => library({ type: 'umd' }));
  },
  { output: { clean: true, unknown: [1], library: { name: 'Lib', type: 'umd' } } },
);

test(
  'the later single value wins, also when it is an array',
  gives,
  () => {
    target(['web', 'es5']);
    target(['node']);
    output({ library: ['A', 'B'] });
    output({ library: ['C'] });
    resolve({ alias: { a: ['x'] } });
    resolve({ alias: { a: ['y'] } });
    devtool('eval');
    devtool(false);
  },
  { target: ['node'], output: { library: ['C'] }, resolve: { alias: { a: ['y'] } }, devtool: false },
);

test(
  'an object takes the place of a single value',
  gives,
  () => {
    cache(true);
    cache({ type: 'memory' });
    performance(false);
    performance$(() => hints('error'));
  },
  { cache: { type: 'memory' }, performance: { hints: 'error' } },
);

test(
  'lists append, and one item needs no brackets',
  gives,
  () => {
    resolve(() => (extensions('.a'), extensions(['.b']), extensions('.c', '.d')));
    dependency('client');
    dependencies(['server']);
  },
  { resolve: { extensions: ['.a', '.b', '.c', '.d'] }, dependencies: ['client', 'server'] },
);

test(
  'undefined changes nothing, and neither does a falsy plugin, rule or loader',
  gives,
  () => {
    mode('none');
    mode(undefined);
    extend({ mode: undefined }, false, null, [undefined]);
    output(() => filename(undefined));
    plugin(false);
    optimization(() => minimizer(null));
    module$(() => (rule(0), rule(() => (use(''), use(['a', false]), use(false, {})))));
  },
  { mode: 'none', module: { rules: [{ use: ['a'] }] } },
);

test(
  'a map of named things takes the name first',
  gives,
  () => {
    optimization(() =>
      splitChunks(
        () => (
          cacheGroups('vendor', () => (test_(/a/), chunks('all'))),
          cacheGroups('own', fn),
          cacheGroups('default', false)
        ),
      ),
    );
    module$(() => parser('asset/inline', {}));
  },
  {
    optimization: { splitChunks: { cacheGroups: { vendor: { test: /a/, chunks: 'all' }, own: fn, default: false } } },
    module: { parser: { 'asset/inline': {} } },
  },
);

test(
  'a function is the value where webpack accepts one',
  gives,
  () => {
    entry(fn);
    output(() => filename(fn));
    performance(() => assetFilter(fn, () => {}));
    ignoreWarnings(fn);
    plugin(fn);
  },
  { entry: fn, output: { filename: fn }, performance: { assetFilter: fn }, ignoreWarnings: [fn], plugins: [fn] },
);

test(
  'devServer has blocks too',
  gives,
  () => devServer(() => (static$('public'), client(() => overlay(false)), proxy({ context: ['/api'] }))),
  {
    devServer: { static: 'public', client: { overlay: false }, proxy: [{ context: ['/api'] }] },
  },
);

test(
  'aliases in the array form join those in the object form',
  gives,
  () => {
    resolve({ alias: { a$: 'x', b: 'y' } });
    resolve({ alias: [{ name: 'b', alias: 'z' }] });
    resolve(() => alias('c', 'w'));
  },
  {
    resolve: {
      alias: [
        { name: 'a', alias: 'x', onlyModule: true },
        { name: 'b', alias: 'z' },
        { name: 'c', alias: 'w' },
      ],
    },
  },
);

test('entry collects strings and arrays, each module once', gives, () => (entry('./a'), entry(['./b', './a'])), {
  entry: ['./a', './b'],
});

test(
  'entry merges objects by key, descriptors included',
  gives,
  () => {
    entry({ main: './a', admin: { import: './b', dependOn: 'main' } });
    entry('main', () => (import$('./c'), runtime('r')));
    entry({ admin: ['./d', './b'] });
    entry('admin', { dependOn: ['shared', 'main'] });
  },
  {
    entry: {
      main: { import: ['./a', './c'], runtime: 'r' },
      admin: { import: ['./b', './d'], dependOn: ['main', 'shared'] },
    },
  },
);

test(
  'external objects merge by key, and the later wins',
  gives,
  () => (externals({ a: 'A', b: 'B' }), external('a', ['x', 'y'])),
  {
    externals: { a: ['x', 'y'], b: 'B' },
  },
);

test(
  'other externals collect beside the objects',
  gives,
  () => {
    externals({ a: 'A', byLayer: { one: 'x' } });
    external('c');
    external(/d/);
    externals([{ a: 'B', byLayer: { two: 'y' } }, fn]);
  },
  { externals: [{ a: 'B', byLayer: { one: 'x', two: 'y' } }, 'c', /d/, fn] },
);

test(
  'use appends in all its forms',
  ruleGives,
  () => {
    use('a');
    use('b', { x: 1 });
    use({ loader: 'c' });
    use(['d', { loader: 'e' }]);
    use(() => (loader('f'), options({ x: 1 })));
    use('g', () => ident('i'));
    use(fn);
  },
  {
    use: [
      'a',
      { loader: 'b', options: { x: 1 } },
      { loader: 'c' },
      'd',
      { loader: 'e' },
      { loader: 'f', options: { x: 1 } },
      { loader: 'g', ident: 'i' },
      fn,
    ],
  },
);

test(
  "a function that plainly calls the option's own blocks is a closure",
  ruleGives,
  () => (parser(() => dataUrlCondition(() => maxSize(1))), issuer(() => not(/a/))),
  { parser: { dataUrlCondition: { maxSize: 1 } }, issuer: { not: /a/ } },
);

test('an empty entry stands in the way of nothing', (t) => {
  t.deepEqual(configOf(() => (entry({}), entry('a'), entry({}))).entry, ['a']);
  t.deepEqual(configOf(() => (entry([]), entry('a', () => import$('a')), entry([]))).entry, { a: { import: ['a'] } });
});

const noBlocks = () => [{ loader: 'a' }];
test('a function that calls no blocks is the value of use', ruleGives, () => use(noBlocks), { use: noBlocks });

test(
  'a condition stays as written, until it is given again',
  ruleGives,
  () => {
    test_(/a/);
    exclude(/b/);
    exclude([/c/, 'd']);
    resourceQuery({}, () => not(/raw/));
  },
  { test: /a/, exclude: [/b/, /c/, '/project/d'], resourceQuery: { not: /raw/ } },
);

test(
  'in free-form data objects merge, arrays append and the rest is replaced',
  ruleGives,
  () => {
    loader('a');
    options({ deep: { list: [1], one: 1 }, text: 'a', mixed: [1] });
    options({ deep: { list: [2], two: 2 }, text: 'b', mixed: { now: true } });
  },
  { loader: 'a', options: { deep: { list: [1, 2], one: 1, two: 2 }, text: 'b', mixed: { now: true } } },
);

test(
  'rules nest, and a rule knows the options of parsers and generators',
  ruleGives,
  () => {
    oneOf(
      () => (
        rule(() => generator(() => filename('a'))),
        rule({ type: 'asset' }, () => parser(() => dataUrlCondition({ maxSize: 1 })))
      ),
    );
    rule(() => sideEffects(true));
  },
  {
    oneOf: [{ generator: { filename: 'a' } }, { type: 'asset', parser: { dataUrlCondition: { maxSize: 1 } } }],
    rules: [{ sideEffects: true }],
  },
);

test(
  'a rule whose blocks are all skipped does not become a catch-all',
  ruleGives,
  () => oneOf(() => (rule(() => development(() => test_(/a/))), rule({ type: 'asset' }))),
  {
    oneOf: [{ type: 'asset' }],
  },
);

test('define and provide need no other plugin, and gather into one each', (t) => {
  const { plugins } = configOf(
    () => (define('A', '1'), provide('_', 'lodash'), define({ B: 2, A: '3' }), provide({ map: ['lodash', 'map'] })),
  );
  t.deepEqual(
    plugins.map((each) => each.constructor),
    [webpack.DefinePlugin, webpack.ProvidePlugin],
  );
  t.deepEqual(
    plugins.map((each) => each.definitions),
    [
      { A: '3', B: 2 },
      { _: 'lodash', map: ['lodash', 'map'] },
    ],
  );
});

test('a plugin given as a class or a package is constructed last, as an entry', (t) => {
  class Own {
    constructor(...args) {
      this.args = args;
    }
    apply() {}
  }
  const script = () => (
    plugin(Own, { a: 1 }, 2),
    plugin('vue-loader'),
    optimization(() => minimizer(Own)),
    resolve(() => plugin(Own, 3)),
    bail(true)
  );
  const config = configOf(script, { projectDir: process.cwd() });
  t.deepEqual(config.plugins[0], new Own({ a: 1 }, 2));
  t.regex(config.plugins[1].constructor.name, /Plugin$/);
  t.deepEqual([config.optimization.minimizer, config.resolve.plugins], [[new Own()], [new Own(3)]]);
  t.deepEqual(
    logOf(config)
      .slice(4)
      .map((each) => each.block),
    ['bail', 'construct', 'construct', 'construct'],
  );
});

test('blocks compile to standard commands', (t) => {
  const log = logOf(
    configOf(
      () => (
        entry('./a'),
        output(() => filename('a')),
        prepend(() => resolve(() => extensions('.ts'))),
        remove('output.filename')
      ),
    ),
  );
  t.deepEqual(
    log.map((each) => [each.block, each.spec]),
    [
      ['entry', { entry: { $push: ['./a'] } }],
      ['output.filename', { output: { filename: { $set: 'a' } } }],
      ['resolve.extensions', { resolve: { extensions: { $unshift: ['.ts', '...'] } } }],
      ['remove', { output: { $unset: ['filename'] } }],
    ],
  );
});
