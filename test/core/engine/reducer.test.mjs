import assert from 'node:assert/strict';
import test from 'ava';
import fc from 'fast-check';
import update from 'immutability-helper';
import { WebpkrError } from 'webpkr';
import { explain, logOf, reduce } from 'webpkr/log';
import { configOf, deepFreeze, lineAt, literal, seeded } from '../../support/script.mjs';

const entryOf = (raw) => ({ block: 'spec', spec: raw, priority: [], via: [] });
const reduced = (...specs) => reduce(specs.map(entryOf));

const key = fc.constantFrom('a', 'b', 'c', 'd');
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    fc.nat(9),
    fc.array(tie('value'), { maxLength: 3 }),
    fc.dictionary(key, tie('value')),
  ),
}));
const choices = fc.record({
  way: fc.array(fc.nat(), { maxLength: 4 }),
  command: fc.nat(),
  key,
  value: value.map(literal),
  other: fc.nat(4),
});

/** A spec that is valid for `current`, so that plain immutability-helper can apply it too. */
function specFor(current, { way: [step, ...way], ...choice }) {
  const keys = typeof current === 'object' ? Object.keys(current) : [];
  if (step !== undefined && keys.length > 0) {
    const chosen = keys[step % keys.length];
    return { [chosen]: specFor(current[chosen], { ...choice, way }) };
  }
  const { key, value, other } = choice;
  const onLists = [
    { $push: [value] },
    { $unshift: [value, other] },
    { $push: [other], $unshift: [value] },
    { $splice: [[other - 1, other % 2, value]] },
    { $apply: (list) => list.toReversed() },
    { $apply: (list) => [value, ...list.filter((_, index) => index !== other)] },
    { $set: value },
  ];
  const onObjects = [
    { [key]: { $set: value } },
    { [key]: { $set: [] } },
    { $merge: { [key]: value, d: other } },
    { $unset: [key] },
    { $toggle: [key] },
    { $apply: (object) => ({ [key]: value, ...object }) },
  ];
  const all = Array.isArray(current) ? onLists : typeof current === 'object' ? onObjects : [{ $set: value }];
  return all[choice.command % all.length];
}

const logs = fc.array(choices, { maxLength: 40, size: 'max' }).map((all) => {
  let expected = {};
  const specs = all.map((choice) => {
    const raw = deepFreeze(specFor(expected, choice));
    expected = update(expected, raw);
    return raw;
  });
  return { log: specs.map(entryOf), expected };
});

test('the fused reducer equals one update for each spec, down to the order of keys', (t) => {
  t.notThrows(() =>
    fc.assert(
      fc.property(logs, ({ log, expected }) => assert.equal(JSON.stringify(reduce(log)), JSON.stringify(expected))),
      seeded(1000),
    ),
  );
});

function* pathsIn(current, path = []) {
  yield [path, current];
  if (typeof current === 'object')
    for (const [step, inner] of Object.entries(current)) yield* pathsIn(inner, [...path, step]);
}

test('the last write of every value gives that value, and each write starts where the one before ended', (t) => {
  const holds = ({ log, expected }) => {
    for (const [path, final] of pathsIn(expected)) {
      const { value, writes } = explain(log, path);
      assert.deepEqual(value, final);
      if (path.length > 0) assert.deepEqual(writes.at(-1).after, final);
      writes.slice(1).forEach((write, index) => assert.deepEqual(write.before, writes[index].after));
    }
  };
  t.notThrows(() => fc.assert(fc.property(logs, holds), seeded(200)));
});

test('the reducer creates what is missing on the way', (t) => {
  t.deepEqual(
    reduced({ module: { rules: { $push: [1] } } }, { a: { b: { $merge: { c: 1 } } }, d: { $toggle: ['e'] } }),
    {
      module: { rules: [1] },
      a: { b: { c: 1 } },
      d: { e: true },
    },
  );
});

test('Maps and Sets take $add and $remove, and the originals stay', (t) => {
  const [map, set] = [new Map([['a', { n: 1 }]]), new Set([1])];
  const config = reduced(
    { map: { $set: map }, set: { $set: set } },
    { map: { $add: [['b', 2]], a: { n: { $set: 5 } } }, set: { $add: [2], $remove: [1] } },
  );
  t.deepEqual(config, {
    map: new Map([
      ['a', { n: 5 }],
      ['b', 2],
    ]),
    set: new Set([2]),
  });
  t.deepEqual([map, set], [new Map([['a', { n: 1 }]]), new Set([1])]);
});

test("a command of the user's stays out of immutability-helper's global context", (t) => {
  const commands = { $times: (factor, current) => current * factor };
  const config = configOf(() => (parallelism(2), spec({ parallelism: { $times: 4 } })), { commands });
  t.is(config.parallelism, 8);
  t.deepEqual(reduce(logOf(config)), config);
  t.throws(() => update(2, { $times: 4 }));
});

test('a function in a spec gets a private copy, and may return nothing', (t) => {
  const given = deepFreeze({ resolve: { extensions: ['.js'] } });
  const config = configOf(() => {
    extend(given);
    spec((current) => {
      current.resolve.extensions.push('.ts');
      current.context = projectDir;
    });
  });
  t.deepEqual(config, { resolve: { extensions: ['.js', '.ts'] }, context: '/project' });
  t.deepEqual(reduce(logOf(config)), config);
  t.deepEqual(reduce(logOf(config).slice(0, 1)), given);
});

test('keys in data stay data', (t) => {
  const hostile = JSON.parse('{ "__proto__": { "polluted": ["a"] }, "$push": "b" }');
  const config = configOf(() => {
    provide({ $: 'jquery' });
    resolve(() => alias({ first: 'f', $set: 's', vue$: 'v' }));
    resolve(() => alias('$apply', 'a'));
    loader(hostile);
    loader(hostile);
    loader({ more: 1 });
    spec({ resolve: { alias: { $lib: { $set: 'l' } } }, loader: { $unset: ['more'] } });
  });
  t.deepEqual(
    Object.entries(config.resolve.alias),
    Object.entries({ first: 'f', $set: 's', vue$: 'v', $apply: 'a', $lib: 'l' }),
  );
  t.deepEqual(config.plugins[0].definitions, { $: 'jquery' });
  t.is(JSON.stringify(config.loader), '{"__proto__":{"polluted":["a","a"]},"$push":"b"}');
  t.is(Object.getPrototypeOf(config.loader), Object.prototype);
  t.is({}.polluted, undefined);
});

test('loader options with cycles pass, also when they are edited', (t) => {
  const cyclic = { list: [] };
  cyclic.self = cyclic;
  cyclic.list.push(cyclic);
  const config = configOf(() => {
    module$(() => rule(() => use('a', cyclic)));
    module$(() => rule(() => use('b', cyclic)));
    edit({ loader: 'b' }, () => options(cyclic));
    spec(() => {});
  });
  const copied = config.module.rules[0].use[0].options;
  t.not(copied, cyclic);
  t.is(copied.self, copied);
  t.is(copied.list[0], copied);
  t.is(explain(logOf(config), 'module.rules[0].use[0].options.self.self').writes.length, 1);
});

test('each evaluation is fresh, and instances, functions and RegExps pass by reference', (t) => {
  const [instance, literalPlugin, pattern] = [
    new (class Plugin {
      apply() {}
    })(),
    { apply() {} },
    /a/,
  ];
  const base = { plugins: [instance, literalPlugin], module: { rules: [{ test: pattern, use: ['a'] }] } };
  const first = configOf(() => extend(base));
  first.module.rules[0].use.push('b');
  base.module.rules[0].use.push('c');
  t.deepEqual(reduce(logOf(first)).module.rules[0].use, ['a']);
  t.is(first.plugins[0], instance);
  t.is(first.plugins[1], literalPlugin);
  t.is(first.module.rules[0].test, pattern);
});

test('a spec that does not fit names the path, its line, and the line of the value in the way', (t) => {
  const script = () => {
    output({ clean: true });
    spec({ output: { $push: [1] } });
  };
  const error = t.throws(() => configOf(script), { instanceOf: WebpkrError });
  t.is(lineAt(error), 'spec({ output: { $push: [1] } });');
  t.regex(
    error.message,
    /^\$push needs a list, but output is \{ clean: true \}\.\n.*\n {2}written at \S+:\d+ +output\(\{ clean: true \}\);/,
  );
});

test('logOf knows nothing of other values', (t) => {
  t.deepEqual([{}, null, 'a', { ...configOf(() => mode('none')) }].map(logOf), [
    undefined,
    undefined,
    undefined,
    undefined,
  ]);
});
