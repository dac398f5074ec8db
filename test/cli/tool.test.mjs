// `-- <command>`. test/frameworks has the frameworks' tools.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import test from 'ava';
import { processesIn, project, scratch } from '../support/project.mjs';

const APP = { 'src/index.js': '', 'a.config.js': "console.log('noise')\nmodule.exports = {\n  name: 'web' }" };

async function until(holds) {
  for (let tries = 0; tries < 400 && !holds(); tries++) await setTimeout(50);
  return holds();
}

async function leavesNothing(t, app, temporary) {
  t.true(await until(() => processesIn(app.dir).length === 0));
  t.deepEqual(
    readdirSync(temporary).filter((name) => name.startsWith('webpkr')),
    [],
  );
  t.false(existsSync(app.path('dist')));
}

async function ask(t, files, args) {
  const [app, TMPDIR] = [project(t, { ...APP, ...files }), scratch(t)];
  const result = await app.webpkr(args, { env: { TMPDIR } });
  await leavesNothing(t, app, TMPDIR);
  return result;
}

for (const tool of ['webpack-cli', '@rspack/cli']) {
  test(`the config is the one that ${tool} gives its bundler, and the answer is all that is printed`, async (t) => {
    const command = ['--', tool, 'build', '-c', 'a.config.js', '--mode', 'development'];
    t.like(await ask(t, {}, ['explain', 'name', ...command]), {
      status: 0,
      all: "name = 'web'\n\n  a.config.js:3   'web'\n",
    });
    t.is((await ask(t, {}, ['print', 'mode', ...command])).all, "'development'\n");
  });
}

test('the words reach the tool as they are, with no shell', async (t) => {
  const word = '$(echo a); b * "c" > d';
  const files = { 'tool.js': "require('webpack')([{ name: process.argv[2] }, { name: 'second' }], () => {})" };
  const { stdout } = await ask(t, files, ['print', 'name', '--json', '--', 'node', 'tool.js', word]);
  t.deepEqual(
    JSON.parse(stdout).map(({ result }) => result),
    [word, 'second'],
  );
});

test('a tool that makes its compiler in a child process is ended with all its children', async (t) => {
  const files = {
    'tool.js': "const { fork } = require('child_process'); fork('idle.js'); fork('child.js')",
    'idle.js': 'setTimeout(() => {}, 60_000)',
    'child.js': "require('webpack')(require('./a.config.js')).watch({}, () => {})",
  };
  t.is((await ask(t, files, ['print', 'name', '--', './tool.js'])).all, "'web'\n");
});

test('diff runs the tool once for each environment', async (t) => {
  const files = { 'tool.js': "require('webpack')({ name: process.env.NODE_ENV })" };
  t.regex((await ask(t, files, ['diff', 'a', 'b', '--', './tool.js'])).stdout, /^name\n +a +'a' +tool\.js:1\n +b +'b'/);
});

test('a tool that fails or never makes a compiler has its output shown, with the reason', async (t) => {
  const files = {
    'fails.js': "console.log('broken'); process.exit(3)",
    'ends.js': "require('webpack'); console.error('done')",
  };
  for (const [tool, reason] of [
    ['./fails.js', /failed with status 3 before[^]*broken/],
    ['./ends.js', /ended before[^]*done/],
  ]) {
    const result = await ask(t, files, ['log', '--', tool]);
    t.like(result, { status: 1, stdout: '' });
    t.regex(result.stderr, reason);
  }
});

test('a tool that is not installed is a mistake in the call', async (t) => {
  const { status, stderr } = await ask(t, {}, ['log', '--', 'absent-tool']);
  t.is(status, 2);
  t.regex(stderr, /absent-tool is not installed in this project/);
});

test('Ctrl-C ends the tool too', async (t) => {
  const app = project(t, {
    'tool.js':
      "process.on('SIGINT', () => {}); require('fs').writeFileSync('started', ''); setTimeout(() => {}, 60_000)",
  });
  const TMPDIR = scratch(t);
  const child = spawn(process.execPath, ['node_modules/webpkr/dist/public/webpkr.js', 'log', '--', './tool.js'], {
    cwd: app.dir,
    env: { ...process.env, TMPDIR },
  });
  t.true(await until(() => existsSync(app.path('started'))));
  child.kill('SIGINT');
  t.is((await once(child, 'exit'))[0], 130);
  await leavesNothing(t, app, TMPDIR);
});
