// The commands on Windows' Node. Elsewhere than on Windows, conda-forge's build of it runs under Wine.
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, existsSync, openSync, readFileSync, rmSync } from 'node:fs';
import { promisify } from 'node:util';
import test from 'ava';
import cmdShim from 'cmd-shim';
import { text } from '../../support/project.mjs';
import { installed, locked } from '../../support/tarball.mjs';

const isWindows = process.platform === 'win32';
const cleanUps = [];
let app, env;

/** Under Wine, Node's standard streams have to be files. */
async function onWindows(args) {
  const files = ['in', 'out', 'error'].map((name) => app.path('..', name));
  const stdio = files.map((file) => openSync(file, 'w+'));
  const [program, ...start] = isWindows ? [process.execPath] : ['wine', app.path('../node/node.exe')];
  const [status] = await once(spawn(program, [...start, ...args], { cwd: app.dir, env, stdio }), 'exit');
  stdio.forEach((each) => closeSync(each));
  const [stdout, stderr] = files.slice(1).map((file) => readFileSync(file, 'utf8'));
  return { status, stdout, all: stdout + stderr };
}

const webpkr = (...args) => onWindows(['node_modules/webpkr/dist/public/webpkr.js', ...args]);

test.before(async () => {
  app = await installed({ teardown: (each) => cleanUps.unshift(each) }, ['webpack', 'webpack-cli'].map(locked));
  app.write({
    'src/index.js': "import './a.txt'",
    'src/a.txt': 'words',
    'deploy.js': "require('fs').writeFileSync('deployed', '')",
    'build.js': "require('webpack')(require('./webpack.config.js'), () => require('./deploy.js'))",
    'release.cmd': '@set NODE_OPTIONS=--max-old-space-size=4096\r\n@call webpack && node deploy.js\r\n',
    'webpack.config.js': text`
      module.exports = {
        name: process.env.NODE_ENV ?? 'web',
        mode: 'none',
        module: { rules: [{ test: /\.txt$/, type: 'asset/source' }] },
        plugins: [(compiler) => { compiler.options.devtool = 'eval' }],
      }`,
  });
  env = process.env;
  if (isWindows) return;
  rmSync(app.path('node_modules/.bin'), { recursive: true });
  // Later versions end their shims with a jump that Wine's cmd does not follow.
  await promisify(cmdShim)(app.path('node_modules/webpack/bin/webpack.js'), app.path('node_modules/.bin/webpack'));
  const wanted = ['--platform', 'win-64', '--channel', 'conda-forge', '--no-deps', 'nodejs=20.20'];
  execFileSync('micromamba', ['create', '--quiet', '--yes', '--prefix', app.path('../node'), ...wanted]);
  const WINEPATH = `Z:${app.path('../node').replaceAll('/', '\\')}`;
  env = {
    ...env,
    LC_ALL: 'C.UTF-8',
    WINEPREFIX: app.path('../wine'),
    WINEDEBUG: '-all',
    WINEDLLOVERRIDES: 'mscoree,mshtml=',
    WINEPATH,
  };
  cleanUps.unshift(() => spawnSync('wineserver', ['--kill'], { env }));
  const { status, error } = spawnSync('wine', ['winecfg', '-v', 'win10'], { env, stdio: 'ignore' });
  if (status !== 0) throw new Error('These tests need Wine: apt-get install wine wine64', { cause: error });
});
test.after.always(() => cleanUps.forEach((each) => each()));

const ANSWERS = [
  [['print', 'name'], /^'web'\n$/],
  [['log'], /webpack\.config\.js:4 /],
  [['explain', 'devtool'], /= 'eval'\n\n +webpack\.config\.js:5 /],
  [['which', 'src\\a.txt'], /asset\/source[^]*webpack\.config\.js:4 /],
  [['check'], /^No problems found\./],
  [['diff', 'a', 'b'], /^name\n +a +'a' +webpack\.config\.js:2/],
  [['report'], /^Wrote webpkr-report\.html/],
];
for (const [words, expected] of ANSWERS) {
  test.serial(`${words[0]} answers`, async (t) => {
    const { status, stdout, all } = await webpkr(...words);
    t.is(status, 0, all);
    t.regex(stdout, expected);
  });
}

const PORTABLE = text`
  const { join } = require('path')
  const src = join(__dirname, 'src', 'a b')
  const pattern = (path) => new RegExp('^' + path.replace(/[.*+?^$()|[\]\\]/g, '\\$&'))
  module.exports = require('webpkr')(() => {
    output({ path: 'dist', filename: () => {
      return 'a.js'
    } })
    module$({ rules: [{ include: src, exclude: pattern(src), loader: require.resolve('webpack/package.json') }] })
    define({ SRC: JSON.stringify(src), URL: JSON.stringify(require('url').pathToFileURL(src).href) })
    loader({ query: encodeURIComponent(src), inPackage: pattern(join(require.resolve('webpack'), '..')) })
    cache({ type: 'filesystem' })
    block('unwanted', () => bail(true))()
    disable('unwanted')
  })`;

test.serial('Windows gives the same snapshot and the same saved log, and replays that of another system', async (t) => {
  const flags = ['-c', 'portable.config.js'];
  app.write({ 'portable.config.js': PORTABLE });
  await app.webpkr(['snapshot', ...flags, '--out', 'here.snap']);
  const { stdout: log } = await app.webpkr(['log', '--json', ...flags]);
  app.write({ 'portable.config.js': PORTABLE.replaceAll('\n', '\r\n'), 'log.json': log });
  t.is((await webpkr('snapshot', ...flags)).all, 'Wrote webpkr.snap: development, production.\n');
  t.is(app.read('webpkr.snap'), app.read('here.snap'));
  t.regex(app.read('webpkr.snap'), /include: '<project>\/src\/a b'/);
  t.is((await webpkr('log', '--json', ...flags)).stdout, log);
  const same = `
    const [live, saved] = [require('./portable.config.js')(), reduce(parseLog(fs.readFileSync('log.json')).slice(1, 2))]
    assert.deepStrictEqual(saved.module, live.module)`;
  t.is(
    (await onWindows(['-e', `const { parseLog, reduce } = require('webpkr/log'); ${same.replace(/\n/g, ';')}`])).all,
    '',
  );
});

test.serial('a batch file is not started, since no guard gets into it', async (t) => {
  t.like(await webpkr('print', 'name', '--', '.\\release.cmd'), { status: 2 });
  t.false(existsSync(app.path('deployed')));
});

const SCRIPT = 'node deploy.js && set NODE_OPTIONS=--max-old-space-size=4096&& webpack && node deploy.js';

for (const command of [['webpack'], ['node', 'build.js'], ['cmd', '/c', SCRIPT]]) {
  test.serial(`-- ${command.join(' ')} gives the config, and nothing builds or deploys`, async (t) => {
    const { stdout, all } = await webpkr('print', 'name', '--timeout', '120', '--', ...command);
    t.is(stdout, "'web'\n", all);
    t.deepEqual(
      ['dist', 'deployed'].filter((name) => existsSync(app.path(name))),
      [],
    );
  });
}
