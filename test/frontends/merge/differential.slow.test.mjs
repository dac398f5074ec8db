// webpkr/merge against webpack-merge 6 and 4.2.2, on seeded inputs.
import assert from 'node:assert/strict';
import test from 'ava';
import fc from 'fast-check';
import six from 'webpack-merge';
import four from 'webpack-merge-4';
import { logOf, reduce } from 'webpkr/log';
import ours from 'webpkr/merge';
import { deepFreeze, literal, seeded } from '../../support/script.mjs';

const key = fc.constantFrom('a', 'b', 'entry', '$set');
const functions = [() => ({ a: [1] }), (given) => ({ a: [given], b: 2 }), () => [3], () => undefined];
const leaf = fc.constantFrom(0, 1, 'x', 'y', '', true, false, null, undefined, /a/, ...functions);
const { object } = fc.letrec((tie) => ({
  value: fc.oneof({ maxDepth: 3 }, leaf, fc.array(tie('value'), { maxLength: 3 }), tie('object'), tie('object')),
  object: fc.dictionary(key, tie('value')),
}));
const configs = fc.array(object, { minLength: 1, maxLength: 5 }).map(literal);
const strategy = fc.constantFrom('append', 'prepend', 'replace');
const strategies = (...keys) => fc.dictionary(fc.constantFrom(...keys), strategy);
const KEYS = ['a', 'b', 'entry', 'a.a', 'a.b', 'entry.a', 'entry.b'];

/** A result with its functions called, and with the order of its keys showing. */
function outcome(value) {
  if (typeof value === 'function') return { returns: outcome(value('given')) };
  if (Array.isArray(value)) return value.map(outcome);
  return value?.constructor === Object ? { fields: Object.entries(value).map(outcome) } : value;
}

/** `use` makes a merge function from a library. webpack-merge 4 changes its inputs, so it gets copies. */
function agrees(t, peer, inputs, settings, use, runs = 1000) {
  const holds = (given, setting) => {
    const expected = use(peer, setting)(...literal(given));
    const result = use(ours, setting)(...deepFreeze(literal(given)));
    assert.deepEqual(outcome(result), outcome(expected));
    if (logOf(result)) assert.deepEqual(outcome(reduce(logOf(result))), outcome(result));
    else assert(Array.isArray(result) && result.every(logOf));
  };
  t.notThrows(() => fc.assert(fc.property(inputs, settings, holds), seeded(runs)));
}

test('merge agrees with 6', (t) => {
  agrees(
    t,
    six,
    configs,
    fc.boolean(),
    ({ merge }, asList) =>
      (...all) =>
        asList ? merge(all) : merge(...all),
  );
});

test('customizeArray and customizeObject agree with 6, wildcards included', (t) => {
  const tables = fc.tuple(strategies(...KEYS, 'entry.*', '*', '*.a', 'e*.b'), strategies(...KEYS));
  agrees(t, six, configs, tables, (library, [arrays, objects]) =>
    library.mergeWithCustomize({
      customizeArray: library.customizeArray(arrays),
      customizeObject: library.customizeObject(objects),
    }),
  );
});

test('customizers are called with the same arguments as in 6', (t) => {
  const callsOf = (library, given) => {
    const calls = new Set();
    const note = (a, b, at) => (
      calls.add(JSON.stringify([outcome(a), outcome(b), at])),
      at === 'b' && Array.isArray(a) && b.slice(1)
    );
    library.mergeWithCustomize({ customizeArray: note, customizeObject: note })(...given);
    return calls;
  };
  const withoutFunctions = configs.map((given) => JSON.parse(JSON.stringify(given)));
  t.notThrows(() =>
    fc.assert(
      fc.property(withoutFunctions, (given) => assert.deepEqual(callsOf(ours, given), callsOf(six, given))),
      seeded(),
    ),
  );
});

test('unique agrees with 6', (t) => {
  const plugins = ['A', 'A', 'B', 'B', 'C'].map(
    (name, index) =>
      new {
        [name]: class {
          index = index;
        },
      }[name](),
  );
  const lists = fc
    .array(fc.record({ plugins: fc.array(fc.constantFrom(...plugins, 'text'), { maxLength: 4 }) }), {
      minLength: 1,
      maxLength: 4,
    })
    .map(literal);
  agrees(t, six, lists, fc.subarray(['A', 'B', 'C']), (library, names) =>
    library.mergeWithCustomize({
      customizeArray: library.unique('plugins', names, (plugin) => plugin.constructor.name),
    }),
  );
});

const name = fc.constantFrom('a', 'b', 'c', 'd');
const loaderOptions = fc.record(
  { x: fc.constantFrom(1, [1], [2, 3]), y: fc.constantFrom(1, { z: 1 }, { w: 2 }) },
  { requiredKeys: [] },
);
const loader = fc.oneof(
  name,
  name.map((each) => `${each}?q`),
  fc.record({ loader: name, options: loaderOptions }, { requiredKeys: ['loader'] }),
);
const chain = fc.array(loader, { maxLength: 4 });
const conditions = fc
  .record(
    {
      test: fc.constantFrom(/a/, /a/, /b/),
      include: fc.constantFrom('/x', ['/x', '/y'], ['/y', '/x']),
      exclude: fc.constant(/n/),
      enforce: fc.constant('pre'),
    },
    { requiredKeys: [] },
  )
  // 4.2.2 joins a rule that has both of these with one that has only one, though they take different files.
  .map((each) => (each.include && each.exclude ? { ...each, test: /both/ } : each));
const { rules } = fc.letrec((tie) => ({
  rules: fc.array(tie('rule'), { maxLength: 3 }),
  // Of a later rule 4.2.2 keeps only the loaders, and only if the earlier has some. So these are all that rules have here.
  rule: fc
    .oneof(
      { maxDepth: 2 },
      ...[
        fc.record({ use: fc.oneof(chain, chain, loader) }),
        fc.record({ use: chain }),
        fc.record({ loader: name, options: loaderOptions }, { requiredKeys: ['loader'] }),
      ].map((loaders) =>
        fc.tuple(fc.oneof(conditions, fc.constant({ test: /a/ }), fc.constant({ test: /a/ })), loaders),
      ),
      fc.tuple(fc.record({ test: fc.constantFrom(/c/, /d/), oneOf: tie('rules') })),
    )
    .map((parts) => Object.assign({}, ...parts)),
}));
const ruleSets = fc
  .array(
    rules.map((list) => ({ module: { rules: list } })),
    { minLength: 1, maxLength: 4 },
  )
  .map(literal);

// webpack 1's name for `use`. A config has one or the other.
const inOldSpelling = (value) =>
  Array.isArray(value)
    ? value.map(inOldSpelling)
    : value?.constructor !== Object
      ? value
      : Object.fromEntries(
          Object.entries(value).map(([field, inner]) => [field === 'use' ? 'loaders' : field, inOldSpelling(inner)]),
        );
const smartInputs = fc.oneof(ruleSets, ruleSets, ruleSets.map(inOldSpelling), configs);

test('smart agrees with 4.2.2', (t) => agrees(t, four, smartInputs, fc.constant(), (merge) => merge.smart, 3000));

test('strategy agrees with 4.2.2', (t) =>
  agrees(t, four, configs, strategies(...KEYS), (merge, table) => merge.strategy(table)));

test('smartStrategy agrees with 4.2.2', (t) => {
  const tables = strategies('module', 'module.rules', 'module.rules.use', 'module.rules.loaders', 'a', 'entry');
  agrees(t, four, smartInputs, tables, (merge, table) => merge.smartStrategy(table), 3000);
});

test('multiple agrees with 4.2.2', (t) => {
  agrees(
    t,
    four,
    fc.array(fc.dictionary(fc.constantFrom('client', 'server'), object), { maxLength: 3 }).map(literal),
    fc.constant(),
    (merge) => merge.multiple,
  );
});

/** Every leaf of a value, with its path but without indices. */
function facts(value, path = '') {
  if (Array.isArray(value)) return value.flatMap((item) => facts(item, path));
  return value?.constructor === Object
    ? Object.entries(value).flatMap(([field, inner]) => facts(inner, `${path}.${field}`))
    : [`${path}=${value}`];
}

const BY_LOADER = { module: { rules: { test: 'match', use: { loader: 'match', options: 'merge' } } } };

test('mergeWithRules agrees with 6 where that loses nothing', (t) => {
  const loaders = fc.uniqueArray(fc.record({ loader: name, options: loaderOptions }), {
    maxLength: 3,
    selector: (each) => each.loader,
  });
  const list = fc.uniqueArray(
    fc.record({ test: fc.constantFrom(/a/, /b/, [/c/, /d/], { and: [/e/] }), use: loaders }),
    { selector: (each) => JSON.stringify(facts(each.test)) },
  );
  const inputs = fc
    .array(
      list.map((each) => ({ module: { rules: each } })),
      { minLength: 2, maxLength: 4 },
    )
    .map(literal);
  const tables = fc.oneof(
    fc.constantFrom('merge', 'replace').map((options) => ({ test: 'match', use: { loader: 'match', options } })),
    strategy.map((each) => ({ test: 'match', use: each })),
    fc.constant({ test: 'match' }),
    strategy,
  );
  agrees(t, six, inputs, tables, (library, table) => library.mergeWithRules({ module: { rules: table } }));
});

test('mergeWithRules loses no field and no loader', (t) => {
  // With values that differ from input to input, only a later value of the same field can explain a loss.
  const holds = (given) => {
    const result = facts(ours.mergeWithRules(BY_LOADER)(...deepFreeze(given)));
    for (const fact of facts(given)) {
      const field = fact.split('=')[0].replace(/(\.options\.\w+).*/, '$1');
      const replaceable = !/\.(use|loader|loaders|test)$/.test(field);
      assert(result.includes(fact) || (replaceable && result.some((other) => other.startsWith(field))), fact);
    }
  };
  t.notThrows(() => fc.assert(fc.property(ruleSets, holds), seeded(2000)));
});
