import assert from 'node:assert/strict';
import test from 'ava';
import fc from 'fast-check';
import { Context } from 'immutability-helper';
import { logOf, parseLog, reduce, serializeLog, standardSpecs } from 'webpkr/log';
import { forAnyConfig, frontEnds } from '../../support/any-front-end.mjs';
import { configOf, seeded } from '../../support/script.mjs';

const { update } = new Context();
const applied = (specs) => specs.reduce((config, spec) => update(config, spec), {});

for (const [name, makers] of Object.entries(frontEnds({ symbols: true }))) {
  test(`the stock library makes the same config as the reducer, at each step and in each key's place: ${name}`, (t) => {
    const agrees = (config) => {
      const log = logOf(config);
      const specs = standardSpecs(log);
      assert.equal(specs.length, log.length);
      assert.deepEqual(applied(specs), config);
      for (const step of log.keys())
        assert.equal(JSON.stringify(applied(specs.slice(0, step + 1))), JSON.stringify(reduce(log.slice(0, step + 1))));
    };
    t.notThrows(() => fc.assert(forAnyConfig(makers, agrees), { ...seeded(150), maxSkipsPerRun: 1 }));
  });
}

test('each spec says what its entry did, and no more', (t) => {
  const config = configOf(() => {
    resolve({ extensions: ['.js', '.coffee'], symlinks: false });
    resolve(() => extensions('.ts'));
    spec(({ resolve }) => {
      resolve.extensions.splice(1, 1);
      delete resolve.symlinks;
    });
    development(() => bail(true));
  });
  t.deepEqual(standardSpecs(logOf(config)), [
    { resolve: { $set: { extensions: ['.js', '.coffee'], symlinks: false } } },
    { resolve: { extensions: { $push: ['.ts'] } } },
    { resolve: { $unset: ['symlinks'], extensions: { $splice: [[1, 1]] } } },
    {},
  ]);
});

test('a key called __proto__ stays a key', (t) => {
  const config = configOf(() => {
    loader(JSON.parse('{ "__proto__": { "a": 1 } }'));
    loader({ b: 2 });
  });
  t.is(JSON.stringify(applied(standardSpecs(logOf(config)))), '{"loader":{"__proto__":{"a":1},"b":2}}');
});

test('the specs share nothing with the log', (t) => {
  const log = logOf(configOf(() => resolve({ extensions: ['.js'] })));
  standardSpecs(log)[0].resolve.$set.extensions.push('.ts');
  t.deepEqual(reduce(log), { resolve: { extensions: ['.js'] } });
});

test('a saved log that has lost a function gives an error, and no specs that lack it', (t) => {
  const log = parseLog(serializeLog(logOf(configOf(() => output({ filename: () => 'a' })))));
  t.throws(() => standardSpecs(log), { message: /^Entry #1 \(output\) cannot replay/ });
});
