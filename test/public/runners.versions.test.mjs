// A split script gives the same configs under test runners and other runtimes as under Node.
import test from 'ava';
import { EXPECTED, PROBE, underRunner } from '../support/runners.mjs';

test('under Vitest, in each pool', async (t) => {
  const files = {
    'a.test.mjs': `import { test } from 'vitest'; import webpkr from 'webpkr'; test('configs', () => {${PROBE}})`,
  };
  const commands = ['forks', 'threads', 'vmThreads'].map((pool) => [
    '.bin/vitest',
    'run',
    '--pool',
    pool,
    '--testTimeout',
    '300000',
  ]);
  const { closures } = await underRunner(t, ['vitest@4.1.12', 'vite@7'], files, commands);
  t.deepEqual(closures, [EXPECTED, EXPECTED, EXPECTED]);
});

test('under nyc, which also sees what the script has run', async (t) => {
  const files = { 'run.js': `const webpkr = require('webpkr');${PROBE}` };
  const { app, closures } = await underRunner(t, ['nyc@17.1.0'], files, [
    ['.bin/nyc', '--reporter=json-summary', 'node', 'run.js'],
  ]);
  t.deepEqual(closures, [EXPECTED]);
  t.is(JSON.parse(app.read('coverage/coverage-summary.json'))[app.path('case0/webpkr/part.js')].lines.pct, 100);
});

test('under Bun', async (t) => {
  const bun = `@oven/bun-${process.platform}-${process.arch.replace('arm64', 'aarch64')}`;
  const files = { 'run.js': `const webpkr = require('webpkr');${PROBE}` };
  const { closures } = await underRunner(t, [`${bun}@1.5.0`], files, [[`${bun}/bin/bun`, 'run.js']]);
  t.deepEqual(closures, [EXPECTED]);
});
