import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import test from 'ava';
import { processesIn, until } from '../../support/project.mjs';
import { BISECT, definingApp } from '../../support/two-sides.mjs';

const HANGS = "require('fs').writeFileSync('../testing', String(process.pid)); setInterval(() => {}, 1000)";
const FILES = { 'dist/main.js': 'old', 'dist/deep/notes.txt': 'mine', 'main.js': 'at the root', 'hangs.js': HANGS };
const outputIn = (folder) => `output: { path: require('path').join(__dirname, '${folder}'), clean: true },`;

/** Ends a bisect with a signal, while its first test runs. */
async function interrupt(app, signal) {
  const args = [app.path('node_modules/webpkr/dist/public/webpkr.js'), ...BISECT, '--test', 'node hangs.js'];
  const child = spawn(process.execPath, args, { cwd: app.dir, stdio: 'ignore' });
  const exit = once(child, 'exit');
  while (child.exitCode === null && !(await until(() => existsSync(app.path('../testing')) && app.read('../testing'))));
  const during = app.state();
  child.kill(signal);
  await exit;
  return during;
}

for (const folder of ['dist', '.', 'src', 'new/folder']) {
  test(`after Ctrl-C, all is as it was, with the output in ${folder} and clean`, async (t) => {
    const app = definingApp(t, outputIn(folder), FILES);
    const before = app.state();
    t.regex((await interrupt(app, 'SIGINT'))[`${folder}/main.js`.replace('./', '')], /exitCode/);
    t.deepEqual(app.state(), before);
    t.true(await until(() => processesIn(app.dir).length === 0));
  });
}

test('after webpkr is killed, the files can be found, and the next run puts them back', async (t) => {
  const app = definingApp(t, outputIn('dist'), FILES);
  const before = app.state();
  await interrupt(app, 'SIGKILL');
  process.kill(Number(readFileSync(app.path('../testing'), 'utf8')), 'SIGKILL');
  t.true(Object.values(app.files('.webpkr-bisect')).includes('mine'));
  t.regex((await app.webpkr(['print', 'target'])).stderr, /A bisect was killed here/);
  t.deepEqual(app.state(), before);
});

test('a test that hangs is ended, and cannot tell', async (t) => {
  const app = definingApp(t, outputIn('dist'), FILES);
  const before = app.state();
  const { result } = await app.ask([...BISECT, '--test', 'node hangs.js', '--timeout', '45']);
  t.is(result, 'good side cannot be judged');
  t.deepEqual(app.state(), before);
  t.true(await until(() => processesIn(app.dir).length === 0));
});

test('a trial that crashes while it writes loses nothing', async (t) => {
  const crash = `(compiler) => compiler.hooks.emit.tap('crash', () => {
    require('fs').writeFileSync('dist/main.js', 'half')
    process.kill(process.pid, 'SIGKILL')
  })`;
  const app = definingApp(t, `plugins: [${crash}], ${outputIn('dist')}`, FILES);
  const before = app.state();
  t.regex((await app.ask(BISECT)).detail, /SIGKILL/);
  t.deepEqual(app.state(), before);
});

test('no cache is written, no upload fires, and a folder with an odd name stays text', async (t) => {
  const upload =
    "(compiler) => compiler.hooks.afterEmit.tap('upload', () => require('child_process').execSync('touch uploaded'))";
  const more = `cache: { type: 'filesystem' }, plugins: [${upload}], externals: { status: mode === 'production' ? '1' : '0' }, ${outputIn('$(touch x); a')}`;
  const app = definingApp(t, more, { 'src/index.js': "process.exitCode = require('status')" });
  const before = app.state();
  const { causes } = await app.ask([...BISECT, '--test', 'node "$WEBPKR_OUTPUT/main.js"']);
  t.like(causes, [{ path: 'externals.status' }]);
  t.deepEqual(app.state(), before);
});
