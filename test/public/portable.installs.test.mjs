import { cpSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { root, text } from '../support/project.mjs';
import { installed, locked } from '../support/tarball.mjs';

const PACKAGES = ['webpack', 'webpack-cli', 'css-loader', 'style-loader', 'html-webpack-plugin'].map(locked);

test("the example app has one log and one snapshot under npm and pnpm, and npm's log builds under pnpm", async (t) => {
  const [npm, pnpm] = await Promise.all([installed(t, PACKAGES), installed(t, PACKAGES, { pnpm: true, folder: 'b' })]);
  for (const app of [npm, pnpm]) {
    for (const name of ['src', 'webpkr', 'webpack.config.js'])
      cpSync(join(root, 'examples/app', name), app.path(name), { recursive: true });
    app.write({
      'webpkr/index.js': `${app.read('webpkr/index.js')}resolveLoader({ alias: { css: require.resolve('css-loader') } })`,
    });
  }
  const [saved, other] = await Promise.all(
    [npm, pnpm].map((app) => app.webpkr(['log', '--json', '--node-env', 'production'])),
  );
  t.regex(saved.stdout, /<package css-loader>/);
  t.is(other.stdout, saved.stdout);
  for (const flags of [[], ['--effective']]) {
    await npm.webpkr(['snapshot', ...flags]);
    const { all } = await pnpm.write({ 'webpkr.snap': npm.read('webpkr.snap') }).webpkr(['snapshot', '--check']);
    t.is(all, 'No changes since webpkr.snap: development, production.\n');
  }

  const options = { folder: 'build', env: { NODE_ENV: 'production' } };
  const own = await pnpm.build([], options);
  for (const name of ['webpkr', 'build']) rmSync(pnpm.path(name), { recursive: true });
  const replay = text`
    const { parseLog, reduce } = require('webpkr/log')
    module.exports = reduce(parseLog(require('fs').readFileSync('log.json')), { require })`;
  t.deepEqual(await pnpm.write({ 'log.json': saved.stdout, 'webpack.config.js': replay }).build([], options), own);
  t.regex(own['index.html'], /<title>webpkr example/);
});
