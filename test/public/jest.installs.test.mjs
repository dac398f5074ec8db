// Jest has a loader of modules of its own. A split script gives the same configs there as under Node.
import test from 'ava';
import { EXPECTED, PROBE, underRunner } from '../support/runners.mjs';

test('under Jest', async (t) => {
  const files = { 'a.test.js': `const webpkr = require('webpkr'); test('configs', () => {${PROBE}})` };
  const { closures } = await underRunner(t, ['jest@30.5.2'], files, [['.bin/jest'], ['.bin/jest', '--coverage']]);
  t.deepEqual(closures, [EXPECTED, EXPECTED]);
});
