// A warm process has to give what a new one gives, whatever has run in it before.
import test from 'ava';
import fc from 'fast-check';
import { processesIn, project, text, USUAL_CONFIG } from '../project.mjs';
import { seeded } from '../script.mjs';
import { canRunWarm } from './index.mjs';

/** Shows what an earlier program has left, and then leaves such things itself. */
const UNTIDY = text`
  const [fs, webpack] = [require('fs'), require('webpack')]
  const found = [globalThis.left, process.env.LEFT, webpack.NormalModule.prototype.left, fs.left, process.listenerCount('left')]
  globalThis.left = process.env.LEFT = webpack.NormalModule.prototype.left = 'left'
  Object.defineProperty(fs, 'left', { value: 'left' })
  process.on('left', () => {})
  setInterval(() => console.log('late'), 5000).unref()
  module.exports = { mode: 'none', name: JSON.stringify([...found, process.env.NODE_ENV]) }`;

/** The files, the program and its arguments. */
const CALLS = [
  [{ 'webpack.config.js': UNTIDY }, 'webpkr', 'print', 'name'],
  [{ 'webpack.config.js': UNTIDY }, 'webpkr', 'print', 'name', '--node-env', 'staging'],
  [{ 'webpack.config.js': UNTIDY }, 'webpkr', 'diff', 'a', 'b'],
  [{ 'webpack.config.js': UNTIDY }, 'webpack', '--stats', 'none'],
  [{ 'webpack.config.js': 'exports.devtol = false' }, 'webpack'],
  [{ 'webpack.config.js': 'exports.devtol = false' }, 'webpkr', 'check', '--fix'],
  [{ 'webpack.config.js': "exports.plugins = [new (require('webpack').NoErrorsPlugin)()]" }, 'webpkr', 'check'],
  [{ 'webpack.config.js': "exports.entry = './absent'" }, 'webpkr', 'check', '--build'],
  [{ 'webpack.config.js': "exports.plugins = [() => require('fs').rmSync('src/index.js')]" }, 'webpkr', 'check'],
  [{ 'webpack.config.mjs': "export default { name: 'web' }" }, 'webpkr', 'explain', 'name'],
  [{ 'webpkr.js': "name('web')" }, 'webpkr', 'explain', 'nmae'],
];

async function resultOf(t, [files, program, ...args], { isCold }) {
  const app = project(t, { 'src/index.js': 'console.log(1)', ...files });
  const { status, stdout, stderr } = await (isCold ? app.cold : app)[program](args);
  return JSON.stringify([status, stdout, stderr, app.state()], null, 1).replaceAll(app.dir, '');
}

test('in any order, calls give the output, the status and the files that they give in new processes', async (t) => {
  const expected = new Map();
  for (const call of CALLS) expected.set(call, await resultOf(t, call, { isCold: true }));
  const orders = fc.sample(fc.shuffledSubarray(CALLS, { minLength: CALLS.length }), seeded(2));
  for (const call of orders.flat()) t.is(await resultOf(t, call, { isCold: false }), expected.get(call));
});

test('a project gives the same answer again, and another once its files have changed', async (t) => {
  const app = project(t, { 'webpack.config.js': USUAL_CONFIG, 'webpkr.js': "name('a')" });
  const name = async (files, ...flags) => (await app.write(files).webpkr(['print', 'name', ...flags])).all;
  t.deepEqual([await name({}), await name({}), await name({ 'webpkr.js': "name('b')" })], ["'a'\n", "'a'\n", "'b'\n"]);
  for (const each of ['c', 'd'])
    t.is(await name({ 'own.mjs': `export default { name: '${each}' }` }, '-c', 'own.mjs'), `'${each}'\n`);
});

const isWarm = canRunWarm([]);

/** How many processes load a config in three calls. */
async function processesFor(t, code, args) {
  const app = project(t, { 'src/index.js': '', 'webpack.config.js': `console.error('in', process.pid); ${code}` });
  const ids = new Set();
  for (let count = 0; count < 3; count++) ids.add(/^in (\d+)/.exec((await app.webpkr(args)).stderr)[1]);
  return ids.size;
}

(isWarm ? test : test.skip)("the command's process is used again, and so is the one that it asks", async (t) => {
  // One that earlier files have used may reach its limit of memory here.
  for (const args of [['print'], ['check', '--build']]) t.true((await processesFor(t, '', args)) < 3);
});

test('a process is not used again while something of its last program lives on', async (t) => {
  const listening = "require('net').createServer().listen(0, '127.0.0.1')";
  for (const args of [['print'], ['check', '--build']]) t.is(await processesFor(t, listening, args), 3);
});

(isWarm ? test : test.skip)(
  'a run ends with its test file, though a program that the file started hangs',
  async (t) => {
    const app = project(t, {
      'ava.config.mjs': `export { default } from '${new URL('../../../ava.config.mjs', import.meta.url)}'`,
      'webpack.config.js': "require('fs').writeFileSync('started', ''); for (;;);",
      'test/hangs.test.mjs': text`
      import { existsSync } from 'node:fs'
      import test from 'ava'
      import { Project, until } from '${new URL('../project.mjs', import.meta.url)}'
      test('gives up', async () => {
        new Project(process.cwd(), { isWarm: true }).webpack()
        await until(() => existsSync('started'))
        process.kill(process.pid, 'SIGKILL')
      })`,
    });
    const { status } = await app.node(['node_modules/ava/entrypoints/cli.mjs'], { timeout: 60_000 });
    t.deepEqual([status, app.read('started'), await processesIn(app.dir)], [1, '', []]);
  },
);
