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
  t.like(await app.ask(['check', '--build', '--mode', 'production']), [
    { id: 'node-env-unset', source: { line: 6 }, hint: "  devtool: 'source-map' → false" },
  ]);
  t.deepEqual(await app.ask(['check', '--build', '--mode', 'production', '--node-env', 'production']), []);
});

test('the advice names the flag that the CLI of the project takes', async (t) => {
  const app = project(t, { 'webpack.config.js': READING, 'src/index.js': 'console.log(1)' });
  const [{ choices }] = await app.ask(['check', '--build', '--mode', 'production']);
  const flags = choices[0].match(/--.*/)[0].split(' ');
  t.deepEqual(Object.keys(await app.build(['--mode', 'production', ...flags])), ['main.js']);
});

test('a plain check runs the config once, whatever it reads and whatever fixes it shows', async (t) => {
  const app = project(t, {
    'webpack.config.js': text`
      require('fs').writeFileSync('../loads/' + Math.random(), '')
      const shared = { jsonpFunction: process.env.NODE_ENV ?? 'load' }
      module.exports = { mode: 'production', output: shared, loader: { name: shared.path } }`,
    '../loads/none': '',
  });
  t.like(await app.ask(['check']), [{ id: 'schema', fix: { applicability: 'safe' } }]);
  t.is(Object.keys(app.files('../loads')).length, 2);
});

for (const file of ['webpack.config.js', 'rspack.config.js'])
  test(`diff names the --env keys that ${file} has read`, async (t) => {
    const app = project(t, {
      [file]: "module.exports = (env) => ({ mode: 'none', name: env.production ? 'a' : env.own })",
    });
    const { stdout } = await app.webpkr(['diff', 'development', 'production', '--env', 'own=b']);
    t.regex(stdout, /The config reads env\.production, which only --env sets/);
  });

test('diff says where --mode alone would give something else', async (t) => {
  const { stderr } = await project(t, { 'webpack.config.js': READING }).webpkr(['diff', 'development', 'production']);
  t.is(
    stderr,
    'This is with NODE_ENV=production. The config reads that, and --mode production alone differs in devtool.\n',
  );
});
