// Jest has a loader of modules of its own. A split script gives the same configs there as under Node.
import test from 'ava';
import { text } from '../support/project.mjs';
import { EXPECTED, PROBE, underRunner } from '../support/runners.mjs';

test('under Jest', async (t) => {
  const files = {
    'a.test.js': `const webpkr = require('webpkr'); test('configs', () => {${PROBE}})`,
    'commented.mjs': 'production(() => bail(true)) // only in production',
    'b.test.js': text`
      const configOf = (script) => require('webpkr')(script)({}, { mode: 'production' })
      test('the mode goes before NODE_ENV=test, and mistakes are found', () => {
        expect(configOf(() => { if (typeof production === 'function') production(() => bail(true)) })).toEqual({ bail: true })
        expect(configOf('./commented.mjs')).toEqual({ bail: true })
        expect(() => configOf(() => name(staging ? 'a' : 'b'))).toThrow(/staging is used as a value/)
        expect(() => configOf(() => output(() => filenam('a')))).toThrow(/Did you mean filename/)
        expect(() => configOf(() => unheardOf('a'))).toThrow(/No block has that name/)
      })`,
  };
  const { closures } = await underRunner(t, ['jest@30.5.2'], files, [['.bin/jest'], ['.bin/jest', '--coverage']]);
  t.deepEqual(closures, [EXPECTED, EXPECTED]);
});
