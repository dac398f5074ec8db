import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import test from 'ava';
import { parseLog } from 'webpkr/log';
import { project, require, run, text } from '../../support/project.mjs';

const SCRIPT = `() => {
  output({ filename: 'a.js' });
  production(() => output({ filename: 'b.js' }));
  module$({ rules: [{ test: /\\.css$/, use: ['style-loader', 'css-loader'] }] });
  name('web');
}`;
const IMPORTS = "import webpkr from 'webpkr'; import { module$, name, output, production } from 'webpkr/dsl';";

const CONFIGS = {
  'a CommonJS config': { file: 'webpack.config.js', text: `module.exports = require('webpkr')(${SCRIPT})` },
  'an ES module': {
    file: 'webpack.config.mjs',
    text: `${IMPORTS} export default await Promise.resolve(webpkr(${SCRIPT}))`,
  },
  'a TypeScript config': {
    file: 'webpack.config.ts',
    text: `${IMPORTS} interface A {} export default webpkr(${SCRIPT.replace('()', '(): void')})`,
  },
  'a script without a config': { file: 'webpkr.js', text: `module.exports = ${SCRIPT}` },
  'a list': {
    file: 'webpack.config.js',
    text: `module.exports = [async () => ({}), require('webpkr')(${SCRIPT})]`,
    flags: ['--config-name', 'web'],
  },
  'a plain config': {
    file: 'webpack.config.js',
    text: `console.log('noise'); module.exports = { output: { filename: process.env.NODE_ENV === 'production' ? 'b.js' : 'a.js' },
      module: { rules: [{ test: /\\.css$/, use: ['style-loader', 'css-loader'] }] } }`,
    plain: true,
  },
};

for (const [kind, { file, text, flags = [], plain }] of Object.entries(CONFIGS)) {
  test(`every command works on ${kind}`, async (t) => {
    const app = project(t, { [file]: text });
    const ask = async (...args) => {
      const { status, stdout, all } = await app.webpkr([...args, ...flags]);
      t.is(status, 0, all);
      return stdout;
    };
    const at = (line) => `${file}:${plain ? (line === 4 ? 2 : 1) : line}`;
    t.regex(await ask('log'), new RegExp(`^#1 +${at(2)} `));
    t.is(parseLog(await ask('log', '--json')).length, plain ? 1 : 4);
    t.is(await ask('print', 'module.rules[0].test'), '/\\.css$/\n');
    t.deepEqual(JSON.parse(await ask('print', 'output', '--json', '--mode', 'development')), { filename: 'a.js' });
    t.regex(
      await ask('explain', 'output.filename', '--node-env', 'production'),
      new RegExp(`^output.filename = 'b.js'\n[^]*${at(3)} +${plain ? '' : '\\$set '}'b.js'`),
    );
    t.regex(await ask('which', 'a.css'), new RegExp(`1\\. +css-loader +${at(4)} .*\n +2\\. +style-loader`));
    t.regex(
      await ask('diff', 'development', 'production'),
      new RegExp(`^output.filename\n.*'a.js' +${at(2)}\n.*'b.js' +${at(3)}.*\n\n1 difference`),
    );
    t.is(await ask('check'), 'No problems found.\n');
    t.is(await ask('report'), 'Wrote webpkr-report.html\n');
    t.regex(app.read('webpkr-report.html'), /^<!doctype html>[^]*css-loader/);
  });
}

const usual = (t) => project(t, { 'webpkr.js': `module.exports = ${SCRIPT}` });

test('explain tells what was overridden', async (t) => {
  const { stdout } = await usual(t).webpkr(['explain', 'output.filename', '--mode', 'production']);
  t.is(
    stdout,
    "output.filename = 'b.js'\n\n  #1   webpkr.js:2   $set 'a.js'   overridden, output\n  #2   webpkr.js:3   $set 'b.js'   output, production\n",
  );
});

test("for an unset option, explain gives webpack's default and the skipped closures", async (t) => {
  const app = usual(t);
  t.regex(
    (await app.webpkr(['explain', 'output.publicPath', '--mode', 'none'])).stdout,
    /is not set\. webpack's default is 'auto'\.\n[^]*webpkr\.js:3 +production +no environment/,
  );
  t.like(JSON.parse((await app.webpkr(['explain', 'output.publicPath', '--mode', 'none', '--json'])).stdout), {
    default: 'auto',
    skipped: [{ block: 'production' }],
  });
});

test('print --at stops at a step', async (t) => {
  t.is((await usual(t).webpkr(['print', '--at', '1'])).stdout, "{ output: { filename: 'a.js' } }\n");
});

test('--config, --env and --mode reach the config as they do in webpack-cli', async (t) => {
  const app = project(t, {
    'other/own.js': text`
      module.exports = (env, argv) => {
        console.error(JSON.stringify([env, argv.mode]))
        process.exit()
      }`,
  }).cold;
  const args = [
    '--config',
    'other/own.js',
    '--env',
    'flag',
    '--env',
    'a.b=c=d',
    '--env',
    'a.e=',
    '--env',
    'f=""',
    '--mode',
    'none',
  ];
  const [ours, theirs] = await Promise.all([app.webpkr(['print', ...args]), app.webpack(args)]);
  t.deepEqual(JSON.parse(ours.stderr), JSON.parse(theirs.stderr));
});

test('a list without --config-name is answered config by config', async (t) => {
  const app = project(t, { 'webpack.config.js': "module.exports = [{ name: 'web', bail: true }, { bail: false }]" });
  t.is((await app.webpkr(['print', 'bail'])).stdout, '── config web ──\ntrue\n\n── config 2 ──\nfalse\n');
  t.like(await app.webpkr(['log', '--json']), {
    status: 2,
    stderr: 'webpkr: A saved log holds one config.\nChoose with --config-name: web, 2.\n',
  });
});

test('extends, and changes made after webpkr was done, are part of the answer', async (t) => {
  const app = project(t, {
    'base.js': 'module.exports = { bail: true }',
    'webpack.config.js': text`
      const config = require('webpkr')(() => (extends$('./base.js'), name('a')))();
      config.name = 'b'; module.exports = config`,
  });
  t.deepEqual(JSON.parse((await app.webpkr(['print', '--json'])).stdout), { bail: true, name: 'b' });
  t.regex((await app.webpkr(['explain', 'bail'])).stdout, /base\.js:1/);
  t.regex((await app.webpkr(['explain', 'name'])).stdout, /'a' +overridden.*\n.*'b' .*changed afterwards/);
});

test('diff sees inside constructed plugins, and through functions', async (t) => {
  const app = project(t, {
    'webpkr.js': "spec({ plugins: () => [new (require('webpack').DefinePlugin)({ ENV: process.env.NODE_ENV })] })",
  });
  t.like(JSON.parse((await app.webpkr(['diff', 'staging', 'qa', '--json'])).stdout), [
    { path: 'plugins[0].definitions.ENV', a: { value: 'staging' }, b: { value: 'qa' } },
  ]);
});

test('diff takes saved logs, also one that PowerShell saved, and names what is wrong with one', async (t) => {
  const app = usual(t);
  const [a, b] = await Promise.all(
    ['development', 'production'].map(async (env) => (await app.webpkr(['log', '--json', '--node-env', env])).stdout),
  );
  app.write({
    'a.json': a,
    'b.log': Buffer.from(`\uFEFF${b.replaceAll('\n', '\r\n')}`, 'utf16le'),
    'cut.json': a.slice(0, 100),
  });
  t.regex((await app.webpkr(['diff', 'a.json', 'b.log'])).stdout, /a\.json +'a\.js'.*\n.*b\.log +'b\.js'/);
  t.is((await app.webpkr(['diff', 'a.json', 'development'])).stdout, 'No differences.\n');
  t.regex((await app.webpkr(['diff', 'a.json', 'cut.json'])).stderr, /cut\.json: The saved log is truncated/);
});

test('a mistake in the call ends with status 2, and says what would be right', async (t) => {
  const app = usual(t);
  const mistakes = [
    [[], /Name a command/],
    [['explian', 'mode'], /Did you mean explain\?/],
    [['explain'], /Usage: webpkr explain <path or word>/],
    [['explain', 'outptu.filname'], /Did you mean output\.filename\?/],
    [['explain', 'output.zzzzzz'], /output has: filename/],
    [['print', 'module.rules[7].use'], /Did you mean module\.rules\[0\]\.use\?/],
    [['print', '--at', '9'], /--at is a step from 0 to 4/],
    [['log', '--jsno'], /Did you mean --json\?/],
    [['log', '--at', '1'], /log does not take --at/],
    [['log', '--mode', 'staging'], /--node-env staging/],
    [['log', '--config', 'absent.js'], /no config at absent\.js/],
    [['log', '--config-name', 'wbe'], /Did you mean web\?/],
    [['diff', 'absent.json', 'production'], /no saved log at absent\.json/],
    [['report', '--out', 'webpkr.js/a.html'], /cannot be written/],
  ];
  for (const [args, words] of mistakes) {
    const { status, stdout, stderr } = await app.webpkr(args);
    t.deepEqual([status, stdout], [2, ''], args.join(' '));
    t.regex(stderr, words);
  }
  t.like(await project(t).cold.webpkr(['log']), { status: 2 });
});

test('a fault of the config ends with status 1, but an invalid config can still be explained', async (t) => {
  const app = project(t, {
    'webpkr.js': "\nfilename('a')",
    'throws.js': "throw new Error('mine')",
    'invalid.js': "module.exports = require('webpkr')(() => mode('prod'))",
  }).cold;
  for (const args of [['log'], ['diff', 'a', 'b']]) {
    const { status, stderr } = await app.webpkr(args);
    t.is(status, 1);
    t.regex(stderr, /^WebpkrError: .*does not belong.*\n {2}at webpkr\.js:2/);
  }
  t.regex((await app.webpkr(['log', '-c', 'throws.js'])).stderr, /^Error: mine\n.*throws\.js:1:7\)\n$/);
  t.like(await app.webpkr(['print', 'mode', '-c', 'invalid.js']), { status: 0, stdout: "'prod'\n" });
});

test('--help has examples, and --version the version', async (t) => {
  const app = project(t).cold;
  t.regex((await app.webpkr(['--help'])).stdout, /Examples\n {2}webpkr explain/);
  t.is((await app.webpkr(['--version'])).stdout, `${require('./package.json').version}\n`);
});

test('output ends quietly when its reader has had enough', async (t) => {
  const app = project(t, { 'webpkr.js': 'for (let n = 0; n < 20000; n++) entry(`./${n}.js`)' });
  const child = spawn(process.execPath, ['node_modules/webpkr/dist/public/webpkr.js', 'log'], { cwd: app.dir });
  let stderr = '';
  child.stderr.on('data', (chunk) => (stderr += chunk));
  child.stdout.once('data', () => child.stdout.destroy());
  t.deepEqual([(await once(child, 'close'))[0], stderr], [0, '']);
});

// util-linux's `script` gives a command a terminal.
(process.platform === 'linux' && existsSync('/usr/bin/script') ? test : test.skip)(
  'there is colour only on a terminal, and NO_COLOR turns it off',
  async (t) => {
    const app = usual(t);
    const command = `'${process.execPath}' node_modules/webpkr/dist/public/webpkr.js log`;
    const onTerminal = async (NO_COLOR) =>
      (await run('script', ['-qec', command, '/dev/null'], { cwd: app.dir, env: { TERM: 'xterm', NO_COLOR } })).stdout;
    const outputs = [await onTerminal(''), await onTerminal('1'), (await app.webpkr(['log'])).stdout];
    t.deepEqual(
      outputs.map((text) => [text.includes('#1'), text.includes('\u001b[')]),
      [
        [true, true],
        [true, false],
        [true, false],
      ],
    );
  },
);
