// A split script gives the same configs under test runners and other runtimes as under Node.
import { rmSync } from 'node:fs';
import test from 'ava';
import { LANGUAGES } from '../support/languages.mjs';
import { run } from '../support/project.mjs';
import { installed, locked } from '../support/tarball.mjs';

const ENVIRONMENTS = ['development', 'production', 'development'];
const EXPECTED = ENVIRONMENTS.map((env) => ['base', env]);

const folderOf = (index) => `case${index}`;
const languages = Object.entries(LANGUAGES);

/** One folder for each language, and one whose script is a closure in a config file. */
const FILES = {
  ...Object.fromEntries(
    languages.flatMap(([, { files }], index) =>
      Object.entries(files).map(([name, text]) => [`${folderOf(index)}/${name}`, text]),
    ),
  ),
  'closure/part.js': "entry('base'); production(() => entry('production')); development(() => entry('development'))",
  'closure/webpack.config.js': "module.exports = (env) => require('webpkr')(() => { require('./part') }, { env })()",
};

/** Code that writes what each script gives in three evaluations, or the message of its error. */
const PROBE = `
  const thrice = (evaluate) => {
    try { return ${JSON.stringify(ENVIRONMENTS)}.map((env) => evaluate(env).entry) } catch (error) { return error.message }
  };
  const results = ${JSON.stringify(languages.map((_, index) => folderOf(index)))}.map((projectDir) =>
    thrice((env) => webpkr({ env, projectDir })()));
  require('node:fs').writeFileSync('results.json', JSON.stringify([...results, thrice(require('./closure/webpack.config.js'))]));`;

async function underRunner(t, packages, files, commands) {
  const app = (await installed(t, [...packages, locked('tsx')], { folder: 'app', withPeers: true })).write({
    ...FILES,
    ...files,
  });
  const closures = [];
  for (const [program, ...args] of commands) {
    rmSync(app.path('results.json'), { force: true });
    const { status, all } = await run(app.path('node_modules', program), args, {
      cwd: app.dir,
      env: { DO_NOT_TRACK: '1' },
    });
    t.is(status, 0, all);
    const results = JSON.parse(app.read('results.json'));
    languages.forEach(([name], index) => t.deepEqual(results[index], EXPECTED, `${name}, ${args}`));
    closures.push(results.at(-1));
  }
  return { app, closures };
}

test('under Jest', async (t) => {
  const files = { 'a.test.js': `const webpkr = require('webpkr'); test('configs', () => {${PROBE}})` };
  const { closures } = await underRunner(t, ['jest@30.5.2'], files, [['.bin/jest'], ['.bin/jest', '--coverage']]);
  t.deepEqual(closures, [EXPECTED, EXPECTED]);
});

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
