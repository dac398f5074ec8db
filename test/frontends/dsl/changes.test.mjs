import test from 'ava';
import { WebpkrError } from 'webpkr';
import { test as test_ } from 'webpkr/dsl';
import { logOf, parseLog, reduce, serializeLog } from 'webpkr/log';
import { configOf, deepFreeze, lineAt } from '../../support/script.mjs';

/** The rules that a closure makes of these. The log must replay them too, from its saved form. */
const turns = test.macro((t, rules, closure, expected) => {
  const config = configOf(() => (extend(deepFreeze({ module: { rules } })), closure()));
  t.deepEqual(config.module.rules, expected);
  t.deepEqual(reduce(parseLog(serializeLog(logOf(config)), { projectDir: '/project' })), config);
});

const marked = (selector, rules) => {
  const config = configOf(
    () => (module$({ rules }), edit({ ...selector, optional: true }, () => spec({ $merge: { mark: true } }))),
  );
  const find = (list = []) =>
    list
      .filter(Boolean)
      .flatMap((each) => [...(each.mark ? [each.layer] : []), ...find(each.rules), ...find(each.oneOf)]);
  return find(config.module.rules);
};

test('prepend puts items in front, in the order written', (t) => {
  const config = configOf(() => {
    extend({ entry: { main: ['z', 'b'] }, resolve: { extensions: ['.z'] } });
    prepend(() => {
      resolve({ extensions: ['.a'], symlinks: true });
      entry('main', 'a');
      prepend(() => resolve(() => extensions(['.b', '.c'])));
      extend({ entry: { main: 'b' }, resolve: { extensions: ['.d'], symlinks: false } });
    });
  });
  t.deepEqual(config, {
    entry: { main: ['a', 'b', 'z'] },
    resolve: { extensions: ['.a', '.b', '.c', '.d', '.z'], symlinks: false },
  });
});

test(
  "prepend does not turn a new rule's loaders around",
  turns,
  [{ use: 'z' }],
  () => prepend(() => module$(() => (rule(() => (use('a'), use('b'))), rule({ use: 'c' })))),
  [{ use: ['a', 'b'] }, { use: 'c' }, { use: 'z' }],
);

test('replace drops what came before, and a closure only leads the way', (t) => {
  const base = { resolve: { extensions: ['.js'], symlinks: false }, entry: { a: 'a', b: 'b' } };
  const after = (closure) => configOf(() => (extend(base), replace(closure)));
  t.deepEqual(after(() => resolve(() => (extensions('.ts'), extensions('.tsx')))).resolve, {
    extensions: ['.ts', '.tsx'],
    symlinks: false,
  });
  t.deepEqual(after(() => resolve({ extensions: ['.ts'] })).resolve, { extensions: ['.ts'] });
  t.deepEqual(after(() => entry('c')).entry, ['c']);
  t.deepEqual(after(() => entry('a', () => import$('c'))).entry, { a: { import: ['c'] }, b: ['b'] });
  t.deepEqual(
    after(() => extend({ entry: { c: 'c' } })),
    { resolve: base.resolve, entry: { c: ['c'] } },
  );
});

test('remove takes a path, relative to its closure, and creates nothing', (t) => {
  const config = configOf(() => {
    extend({
      output: { filename: 'a', clean: true },
      resolve: { alias: { 'a.b': 'x', c: 'y', $set: 'z' }, extensions: ['.a', '.b'] },
    });
    remove('output.filename');
    resolve(() => (remove(['alias', 'a.b']), remove('extensions[0]'), remove('alias.$set')));
    remove('optimization.splitChunks.chunks');
  });
  t.deepEqual(config, { output: { clean: true }, resolve: { alias: { c: 'y' }, extensions: ['.b'] } });
});

test('a file name selects by test, and in a oneOf the branch that webpack would take', (t) => {
  const rules = [
    false,
    { layer: 'lint', test: /\.(js|svg)$/, enforce: 'pre' },
    { layer: 'all' },
    {
      oneOf: [
        { layer: 'raw', resourceQuery: /raw/ },
        { layer: 'app', test: /\.js$/, include: '/project/src' },
        { layer: 'other', test: /\.js$/ },
        { layer: 'styles', test: /\.css$/, include: '/project/src' },
        null,
        { layer: 'group', test: /\.svg$/, rules: [{ layer: 'nested' }] },
        { layer: 'rest', exclude: /\.json$/ },
      ],
    },
  ];
  const files = ['src/a.js', 'lib/a.js', 'a.css', 'lib/a.css', 'a.svg', 'a.txt', 'a.css?raw', 'a.json'];
  t.deepEqual(
    files.map((file) => marked({ rule: file }, rules).join()),
    ['lint,app', 'lint,other', 'styles', 'rest', 'lint,nested', 'rest', 'raw', ''],
  );
  t.deepEqual(marked({ rule: /\.js$/ }, rules), ['app', 'other']);
  t.deepEqual(marked({ rule: (each) => each.include }, rules), ['app', 'styles']);
});

test('a loader is found however it is written, and only that loader', (t) => {
  const same = [
    'css-loader',
    'css-loader?modules',
    { loader: 'css-loader' },
    'css-loader/dist/cjs.js',
    '/p/node_modules/css-loader/dist/cjs.js',
    'C:\\p\\node_modules\\css-loader\\dist\\cjs.js',
    '/p/node_modules/.pnpm/css-loader@7.1.2_webpack@5/node_modules/css-loader/dist/cjs.js',
    '/monorepo/packages/css-loader/dist/index.js',
    './loaders/css-loader.js',
  ];
  const others = [
    'postcss-loader',
    '@scope/css-loader',
    'css-loader-2',
    '/p/node_modules/css-loader/node_modules/x/index.js',
    '/css-loader/app/own.js',
    false,
  ];
  const config = configOf(
    () => (extend({ module: { rules: [{ use: [...same, ...others] }] } }), remove({ loader: 'css-loader' })),
  );
  t.deepEqual(config.module.rules[0].use, others);
});

const FORMS = [
  { use: 'a' },
  { use: { loader: 'a', options: { x: [1] } } },
  { loader: 'a', options: { x: [1] } },
  { use: [0, 'a?x=1', 'z', 'a?{"x":[1]}'] },
];

test(
  'options merge into a loader of any form, and a query is kept',
  turns,
  FORMS,
  () => edit({ loader: 'a' }, () => options({ x: [2], y: 1 })),
  [
    { use: { loader: 'a', options: { x: [2], y: 1 } } },
    { use: { loader: 'a', options: { x: [1, 2], y: 1 } } },
    { loader: 'a', options: { x: [1, 2], y: 1 } },
    { use: [0, { loader: 'a', options: { x: [2], y: 1 } }, 'z', { loader: 'a', options: { x: [1, 2], y: 1 } }] },
  ],
);

test(
  'loaders go before and after one of any form',
  turns,
  FORMS,
  () => (before({ loader: 'a' }, () => use('b')), after({ loader: 'a' }, () => (use('c'), use('d')))),
  [
    { use: ['b', 'a', 'c', 'd'] },
    { use: ['b', { loader: 'a', options: { x: [1] } }, 'c', 'd'] },
    { use: ['b', { loader: 'a', options: { x: [1] } }, 'c', 'd'] },
    { use: [0, 'b', 'a?x=1', 'c', 'd', 'z', 'b', 'a?{"x":[1]}', 'c', 'd'] },
  ],
);

test(
  'an edit of a rule follows the same table as a new one',
  turns,
  [{ test: /a/, exclude: /b/, loader: 'x', type: 'asset' }],
  () => {
    edit({ rule: 'a' }, () => {
      exclude('c');
      use('y');
      prepend(() => (use('v'), use('w')));
      replace(() => test_(/d/));
      remove('type');
      staging(() => sideEffects(true));
      edit({ loader: 'x' }, () => options({ deep: true }));
    });
  },
  [{ test: /d/, exclude: [/b/, '/project/c'], use: ['v', 'w', { loader: 'x', options: { deep: true } }, 'y'] }],
);

test(
  'rules go next to a rule, in its own list',
  turns,
  [{ oneOf: [{ test: /a/ }, { type: 'asset' }] }],
  () => {
    before({ rule: 'x.txt' }, () => (rule({ test: /txt/ }), rule(() => test_(/b/))));
    remove({ rule: /a/ });
  },
  [{ oneOf: [{ test: /txt/ }, { test: /b/ }, { type: 'asset' }] }],
);

class First {
  constructor(options) {
    this.options = options;
  }
  apply() {}
}
class Second extends First {}

test('plugins are selected by class or name, among plugins and minimizers', (t) => {
  const config = configOf(() => {
    extend({ plugins: [false, new First('old')], optimization: { minimizer: ['...', new First('old')] } });
    plugin(Second, { a: 1, list: [1] });
    edit({ plugin: Second }, () => (options({ b: 2, list: [2] }), remove('options.a')));
    after({ plugin: 'First' }, () => plugin(Second, 'next'));
    remove({ plugin: 'First' });
  });
  t.deepEqual(config.plugins, [false, new Second('next'), new Second({ list: [1, 2], b: 2 })]);
  t.deepEqual(config.optimization.minimizer, ['...', new Second('next')]);
});

test('editing a constructed plugin that hides its arguments says what to do', (t) => {
  class Positional {
    constructor(from, to) {
      Object.assign(this, { from, to });
    }
    apply() {}
  }
  const script = () => {
    plugin(new Positional('a', 'b'));
    edit({ plugin: Positional }, () => options({ a: 1 }));
  };
  t.throws(() => configOf(script), {
    instanceOf: WebpkrError,
    message: /already constructed[^]*added at .*plugin\(new Positional[^]*swap\(.*plugin\(Positional, options\)/,
  });
});

test('no match lists what is there', (t) => {
  const messageOf = (selector) =>
    t.throws(() =>
      configOf(() => (module$({ rules: [{ test: /a/, use: ['x', 'y'] }] }), plugin(First), remove(selector))),
    ).message;
  t.regex(messageOf({ rule: 'b' }), /No rule matches \{ rule: 'b' \}[^]*module\.rules\[0\] +test: \/a\/ +x, y$/);
  t.regex(messageOf({ loader: 'z' }), /module\.rules\[0\]\.use\[0\] +x\n.*use\[1\] +y$/);
  t.regex(messageOf({ plugin: 'Other' }), /plugins\[0\] +First$/);
  t.deepEqual(
    configOf(() => remove({ loader: 'z', optional: true })),
    {},
  );
});

test('a selector that comes too early suggests doLast, which then works', (t) => {
  const late = () => {
    module$(() => rule({ use: ['x'] }));
  };
  const script = () => {
    remove({ loader: 'x' });
    late();
  };
  const error = t.throws(() => configOf(script), {
    message: /added later at .*rule\(\{ use[^]*doLast\(\(\) => remove/,
  });
  t.is(lineAt(error), "remove({ loader: 'x' });");
  t.deepEqual(configOf(() => (doLast(() => remove({ loader: 'x' })), late())).module.rules, [{ use: [] }]);
});
