import assert from 'node:assert/strict';
import test from 'ava';
import fc from 'fast-check';
import { explain, formatLog, logOf, parseLog, reduce, serializeLog } from 'webpkr/log';
import { project, text, USUAL_CONFIG } from '../../support/project.mjs';
import { configOf, lineAt, seeded } from '../../support/script.mjs';

const moved = (rules, ...args) =>
  configOf(() => {
    module$({ rules });
    move(...args);
  });

test('the selected loaders end up next to their neighbour, and all others keep their order', (t) => {
  const holds = (chains, side) => {
    const rules = chains.map((names) => ({ use: names.map((name, index) => `${name}?${index}`) }));
    const config = moved(rules, { loader: 'a', optional: true }, { [side]: { loader: 'b', optional: true } });
    rules.forEach(({ use }, index) => {
      const [selected, expected] = [use.filter((each) => each[0] === 'a'), use.filter((each) => each[0] !== 'a')];
      const names = expected.map((each) => each[0]);
      expected.splice(side === 'before' ? names.indexOf('b') : names.lastIndexOf('b') + 1, 0, ...selected);
      assert.deepEqual(config.module.rules[index].use, names.includes('b') ? expected : use);
    });
    assert.deepEqual(reduce(parseLog(serializeLog(logOf(config)))), config);
  };
  const chains = fc.array(fc.array(fc.constantFrom('a', 'b', 'c')), { maxLength: 3 });
  t.notThrows(() => fc.assert(fc.property(chains, fc.constantFrom('before', 'after'), holds), seeded()));
});

test('rules move within each list that has both, and a lone loader stays', (t) => {
  const [a, b] = [{ test: /a/ }, { test: /b/ }];
  t.deepEqual(moved([b, { oneOf: [b, false, a] }, a], { rule: /a/ }, { before: { rule: /b/ } }).module.rules, [
    ...[a, b],
    { oneOf: [a, b, false] },
  ]);
  const lone = [{ loader: 'a' }, { loader: 'b' }, { use: 'a' }];
  t.deepEqual(moved([...lone, { use: ['a', 'b'] }], { loader: 'a' }, { after: { loader: 'b' } }).module.rules, [
    ...lone,
    { use: ['b', 'a'] },
  ]);
});

test('a value that was moved keeps its line, and the log says where it went', (t) => {
  const config = configOf(() => {
    module$(() => rule({ test: /a/ }));
    module$(() => rule({ test: /b/ }));
    move({ rule: /a/ }, { after: { rule: /b/ } });
  });
  t.is(lineAt(explain(logOf(config), 'module.rules[1].test').writes[0].entry), 'module$(() => rule({ test: /a/ }));');
  t.true(formatLog(logOf(config)).endsWith('$moveEach { rule: /a/ } after { rule: /b/ }'));
});

test('a moved plugin runs in its new place', async (t) => {
  const app = project(t, {
    'src/index.js': '',
    'webpack.config.js': USUAL_CONFIG,
    'webpkr.js': text`
      class First { apply() { console.log('first') } }
      class Second { apply() { console.log('second') } }
      mode('none')
      plugin(First)
      plugin(new Second())
      move({ plugin: Second }, { before: { plugin: 'First' } })`,
  });
  t.regex((await app.webpack()).stdout, /^second\nfirst\n/);
});
