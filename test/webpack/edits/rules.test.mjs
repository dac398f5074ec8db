import test from 'ava';
import fc from 'fast-check';
import { WebpkrError } from 'webpkr';
import * as w from 'webpkr/dsl';
import { explain, logOf, parseLog, reduce, serializeLog } from 'webpkr/log';
import { project, require } from '../../support/project.mjs';
import { configOf, lineAt, literal, seeded } from '../../support/script.mjs';

const edited = (rules, script) =>
  configOf(() => {
    module$({ rules });
    script();
  }).module.rules;

/** Whether real webpack gives a file the rule's loader. */
function takes(rule, resource) {
  const make = (name, ...args) => new (require(`webpack/lib/rules/${name}`))(...args);
  const matchers = [
    ['test', 'resource'],
    ['include', 'resource'],
    ['exclude', 'resource', true],
  ];
  const compiler = make('RuleSetCompiler', [
    ...matchers.map((args) => make('BasicMatcherRulePlugin', ...args)),
    make('UseEffectRulePlugin'),
  ]);
  return compiler.compile([rule]).exec({ resource }).length > 0;
}

const FILES = ['/src/a.js', '/src/b.css', '/vendor/a.js', '/vendor/own/b.ts', '/other/c.js'];
const condition = fc.constantFrom(
  /\.js$/,
  /\.css$/,
  '/src',
  '/vendor/own',
  ['/vendor', /\.css$/],
  { not: ['/src'] },
  (file) => file.includes('b.'),
);
const conditions = fc
  .record({ test: condition, include: condition, exclude: condition }, { requiredKeys: [] })
  .map(literal);

test('after narrow, webpack takes the files that both the rule and the conditions take', (t) => {
  fc.assert(
    fc.property(conditions, conditions, (own, more) => {
      const [rule] = edited([{ ...own, use: 'a' }], () => edit({ rule: () => true }, () => narrow(() => extend(more))));
      for (const file of FILES)
        t.is(takes(rule, file), takes({ ...own, use: 'a' }, file) && takes({ ...more, use: 'a' }, file));
    }),
    seeded(),
  );
});

test('after widen with include, webpack takes what it took, and what is included and passes the test', (t) => {
  fc.assert(
    fc.property(conditions, condition, (own, more) => {
      const [rule] = edited([{ ...own, use: 'a' }], () => edit({ rule: () => true }, () => widen(() => include(more))));
      for (const file of FILES)
        t.is(
          takes(rule, file),
          takes({ ...own, use: 'a' }, file) || takes({ test: own.test, include: more, use: 'a' }, file),
        );
    }),
    seeded(),
  );
});

test('widen leaves unset what the rule lacks, and a bare include still narrows', (t) => {
  const rules = [{ test: /\.js$/, use: 'a' }];
  t.deepEqual(
    edited(rules, () => edit({ rule: 'a.js' }, () => widen(() => include('lib')))),
    rules,
  );
  t.deepEqual(
    edited(rules, () => edit({ rule: 'a.js' }, () => include('lib'))),
    [{ ...rules[0], include: '/project/lib' }],
  );
});

test('widen reaches the rules around the one selected', (t) => {
  const rules = [{ exclude: /lib/, oneOf: [{ test: /\.js$/, include: '/project/src', use: 'a' }] }];
  const [rule] = edited(rules, () => edit({ rule: 'src/a.js' }, () => widen(() => include('lib/own'))));
  t.deepEqual(
    ['lib/own', 'lib/other', 'src'].map((folder) => takes(rule, `/project/${folder}/a.js`)),
    [true, false, true],
  );
});

test('widen and narrow refuse what is no condition, and any place but a rule', (t) => {
  const refuses = (script, message) =>
    t.throws(() => edited([{ test: /a/ }], script), { instanceOf: WebpkrError, message });
  refuses(() => widen(() => include('a')), /belongs in rule\(\)/);
  refuses(() => edit({ rule: /a/ }, () => narrow(() => use('a'))), /use is none/);
  refuses(() => edit({ rule: /a/ }, () => widen(() => exclude(/a/))), /exclude is none/);
});

test('swap puts the rules or loaders of its closure in the place of each one selected', (t) => {
  const rules = [{ test: /a/, use: ['x', 'old', 'y'] }, { test: /b/, loader: 'old' }, { test: /c/ }];
  const result = edited(rules, () => {
    swap({ loader: 'old' }, () => use(['one', 'two']));
    swap({ rule: /c/ }, () => rule({ test: /d/ }));
  });
  t.deepEqual(result, [
    { test: /a/, use: ['x', 'one', 'two', 'y'] },
    { test: /b/, use: ['one', 'two'] },
    { test: /d/ },
  ]);
});

test('a loader that a package carries is selected by its name, by a RegExp or by a predicate', async (t) => {
  const carried = '/app/node_modules/next/dist/build/webpack/loaders/css-loader/src/index.js';
  const other = '/app/node_modules/next/dist/build/webpack/loaders/postcss-loader/src/index.js';
  for (const loader of ['css-loader', /loaders.css-/, (path) => path === carried])
    t.deepEqual(
      edited([{ use: [carried, other] }], () => remove({ loader })),
      [{ use: [other] }],
    );
  const app = project(t, { 'webpkr.js': `module$(() => rule({ use: ${JSON.stringify([carried, other])} }))` });
  t.regex((await app.webpkr(['which', 'a.css'])).stdout, /1\. +postcss-loader .*\n +2\. +css-loader /);
});

test('a file selects each branch that may take it', (t) => {
  const oneOf = [{ test: /css/, issuer: /a/ }, { test: /js/ }, { test: /css/, issuerLayer: 'b' }, { test: /css/ }, {}];
  const [rule] = edited([{ oneOf }], () => edit({ rule: 'a.css' }, () => sideEffects(true)));
  t.deepEqual(
    rule.oneOf.map((branch) => branch.sideEffects),
    [true, undefined, true, true, undefined],
  );
});

test('the new edits are data: their saved log replays, and explain names their lines', (t) => {
  const config = configOf(() => {
    entry('./a.js');
    module$(() => rule({ test: /\.js$/, exclude: /lib/, use: 'a' }));
    edit({ rule: 'a.js' }, () => {
      widen(() => w.test(/\.mjs$/));
      narrow(() => resourceQuery({ not: [/raw/] }));
    });
    swap({ loader: 'a' }, () => use('b'));
    edit({ entry: true }, () => prepend(() => import$('./first.js')));
  });
  const log = parseLog(serializeLog(logOf(config)));
  t.deepEqual(reduce(log), config);
  const lineOf = (path) => lineAt(explain(log, path).writes.at(-1).entry);
  t.regex(lineOf('module.rules[0].test[1]'), /^widen/);
  t.regex(lineOf('module.rules[0].resourceQuery'), /^narrow/);
  t.regex(lineOf('module.rules[0].use[0]'), /^swap/);
  t.regex(lineOf('entry[0]'), /first\.js/);
});

const withBabel = (given, more) =>
  edited([{ loader: 'babel-loader', options: given }], () => edit({ loader: 'babel-loader' }, () => options(more)))[0]
    .options;

test('two spellings of a preset merge exactly when Babel takes them for one', (t) => {
  const { loadOptionsSync } = require('@babel/core');
  const spellings = ['env', 'react'].flatMap((name) => {
    const full = `@babel/preset-${name}`;
    return [full, `@babel/${name}`, `module:${full}`, require.resolve(full), require(full), require(full).default];
  });
  for (const a of spellings) {
    for (const b of spellings) {
      let isOne = false;
      try {
        loadOptionsSync({ presets: [a, b], configFile: false });
      } catch {
        isOne = true;
      }
      t.is(withBabel({ presets: [a] }, { presets: [b] }).presets.length, isOne ? 1 : 2);
    }
  }
});

test("the options of one of Babel's items merge, and a third element keeps two apart", (t) => {
  const given = { presets: [['@babel/env', { targets: 'ie 11' }]], plugins: ['macros', ['import', {}, 'a']] };
  const more = {
    presets: [['@babel/preset-env', { modules: false }]],
    plugins: [
      ['babel-plugin-macros', { a: 1 }],
      ['import', {}, 'b'],
    ],
  };
  t.deepEqual(withBabel(given, more), {
    presets: [['@babel/env', { targets: 'ie 11', modules: false }]],
    plugins: [
      ['macros', { a: 1 }],
      ['import', {}, 'a'],
      ['import', {}, 'b'],
    ],
  });
});
