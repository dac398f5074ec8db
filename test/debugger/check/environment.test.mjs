// What a config reads from the environment.
import test from 'ava';
import { project, text } from '../../support/project.mjs';

const READING = text`
  const { API_URL, HOME } = process.env
  const env = process.env
  process.env.WRITTEN = 'yes'
  module.exports = {
    name: API_URL ?? HOME + Date.now(),
    devtool: env.NODE_ENV === 'production' ? false : 'source-map',
  }`;

test('log lists the variables, where they are read, and whether they are set', async (t) => {
  const { stdout } = await project(t, { 'webpack.config.js': READING }).webpkr(['log'], { env: { HOME: '/home' } });
  t.is(
    stdout.split('\n\n')[1],
    text`
      It reads from the environment:
        API_URL    not set   webpack.config.js:1
        HOME       set       webpack.config.js:1
        NODE_ENV   not set   webpack.config.js:6
      `,
  );
});

test('node-env-unset lists what NODE_ENV would change, and not what differs at each load', async (t) => {
  const app = project(t, { 'webpack.config.js': READING, 'src/index.js': 'console.log(1)' });
  t.deepEqual(Object.keys(await app.build(['--mode', 'production'])), ['main.js', 'main.js.map']);
  t.like(await app.ask(['check', '--mode', 'production']), [
    { id: 'node-env-unset', source: { line: 6 }, hint: "  devtool: 'source-map' → false" },
  ]);
  t.deepEqual(await app.ask(['check', '--mode', 'production', '--node-env', 'production']), []);
});

test('diff says where --mode alone would give something else', async (t) => {
  const { stderr } = await project(t, { 'webpack.config.js': READING }).webpkr(['diff', 'development', 'production']);
  t.is(
    stderr,
    'This is with NODE_ENV=production. The config reads that, and --mode production alone differs in devtool.\n',
  );
});
