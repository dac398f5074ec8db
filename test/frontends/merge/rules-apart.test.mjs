// No front end joins rules that take different files.
import test from 'ava';
import fc from 'fast-check';
import peer from 'webpack-merge';
import { createConfig, css, less, match } from 'webpkr/blocks';
import { CustomizeRule, merge, mergeWithRules } from 'webpkr/merge';
import { project } from '../../support/project.mjs';
import { literal, seeded } from '../../support/script.mjs';

const withRule = (rule) => ({ module: { rules: [rule] } });
const under = (folder) => (file) => file.includes(folder);
const byTest = mergeWithRules({ module: { rules: { test: 'match', use: { loader: 'match', options: 'merge' } } } });

test('rules for different queries stay two, and the build takes each', async (t) => {
  const app = project(t, {
    'src/index.js': "import raw from './a.txt?raw'; import url from './a.txt?inline'; console.log(raw, url)",
    'src/a.txt': 'hi',
    'webpack.config.js': `module.exports = require('webpkr/merge').mergeWithRules({ module: { rules: { test: 'match' } } })(
      { mode: 'none', module: { rules: [{ resourceQuery: /raw/, type: 'asset/source' }] } },
      { module: { rules: [{ resourceQuery: /inline/, type: 'asset/inline' }] } })`,
  });
  await app.build();
  t.is(await app.output(), 'hi data:text/plain;base64,aGk=');
});

test('conditions that are functions of the same text stay apart', (t) => {
  const { rules } = createConfig([match(under('/a/'), [css()]), match(under('/b/'), [less()])]).module;
  t.deepEqual(
    rules.map((rule) => [rule.test('/a/x'), rule.test('/b/x')]),
    [
      [true, false],
      [false, true],
    ],
  );
});

test('two rules are joined exactly when their conditions are the same', (t) => {
  const condition = fc.constantFrom(/a/, /b/, under('a'), under('b'), { not: [/a/] });
  const fields = { test: condition, resource: condition, resourceQuery: condition, issuer: condition };
  const conditions = fc.record(fields, { requiredKeys: ['test'] }).map(literal);
  const use = [{ loader: 'css-loader' }];
  const frontEnds = {
    mergeWithRules: (a, b) => byTest(withRule({ ...a, use }), withRule({ ...b, use })),
    smart: (a, b) => merge.smart(withRule({ ...a, use }), withRule({ ...b, use })),
    blocks: (...both) => createConfig(both.map(({ test, ...others }) => match(test, others, [css()]))),
  };
  fc.assert(
    fc.property(conditions, conditions, (a, changes) => {
      const b = { ...a, ...changes };
      const same = Object.keys(b).every((key) => a[key] === b[key]);
      for (const [name, join] of Object.entries(frontEnds)) {
        t.is(join(a, b).module.rules.length, same ? 1 : 2, name);
        t.is(join(a, a).module.rules.length, 1, name);
      }
    }),
    seeded(100),
  );
});

test("'append' on two objects inside options merges them, as in webpack-merge", (t) => {
  const rules = {
    module: { rules: { test: 'match', use: { loader: 'match', options: { modules: CustomizeRule.Append } } } },
  };
  const configs = [{ mode: 'local' }, { mode: 'local', auto: true }].map((modules) =>
    withRule({ test: /a/, use: [{ loader: 'css-loader', options: { modules } }] }),
  );
  t.notThrows(() => peer.mergeWithRules(rules)(configs));
  t.deepEqual(mergeWithRules(rules)(configs), configs[1]);
});
