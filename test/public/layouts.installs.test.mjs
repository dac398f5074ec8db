import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { runInNewContext } from 'node:vm';
import test from 'ava';
import { NO_PROBLEMS, Project, root, run, text } from '../support/project.mjs';
import { installed, locked } from '../support/tarball.mjs';

const EXAMPLE = join(root, 'examples/app');
const LOADERS = ['style-loader', 'css-loader', 'html-webpack-plugin'];

function withExample(app) {
  for (const name of ['webpkr', 'src', 'webpack.config.js'])
    cpSync(join(EXAMPLE, name), app.path(name), { recursive: true });
  return app;
}

/** Checks a production build of the example app: its page, and the CSS and text that its script shows. */
function checkProduction(t, files) {
  const script = Object.keys(files).find((name) => name.endsWith('.js'));
  t.regex(script, /^main\.\w+\.js$/);
  t.true(files['index.html'].includes(script));
  const shown = [];
  const node = () => ({
    childNodes: [],
    setAttribute() {},
    appendChild: (child) => typeof child === 'string' && shown.push(child),
    append: (child) => shown.push(child.textContent),
  });
  const document = { createElement: node, querySelector: node, createTextNode: String, body: node() };
  runInNewContext(files[script], { document, window: {} });
  t.regex(shown.join(), /^h1 ?\{\s*color: ?rebeccapurple[^]*,Built by webpkr, for production$/);
}

test('npm start builds the example app for both environments, and prints the logs', async (t) => {
  const { status, stdout } = await run('npm', ['start'], { cwd: root, shell: process.platform === 'win32' });
  t.is(status, 0, stdout);
  t.regex(
    stdout,
    /development ──\n#1 .*webpkr.base\.js[^]*compiled successfully[^]*production ──\n#1 [^]*compiled successfully/,
  );
  checkProduction(t, new Project(EXAMPLE).files('build/production'));
  t.regex(new Project(EXAMPLE).files('build/development')['main.js'], /rebeccapurple/);
});

test("the example builds in pnpm's layout, where loaders are found by their real paths", async (t) => {
  const app = withExample(await installed(t, ['webpack', 'webpack-cli', ...LOADERS].map(locked), { pnpm: true }));
  checkProduction(t, await app.build([], { folder: 'build', env: { NODE_ENV: 'production ' } }));
  app.write({
    'webpkr.js': text`
      module$({ rules: [{ use: [require.resolve('css-loader'), 'style-loader'] }] })
      remove({ loader: 'css-loader' })`,
  });
  t.is((await app.webpkr(['print', 'module.rules[0].use'])).all, "['style-loader']\n");
});

test('Rspack builds the example from the same script, in a project without webpack', async (t) => {
  const app = withExample(await installed(t, ['@rspack/core', '@rspack/cli', ...LOADERS].map(locked)));
  t.false(existsSync(app.path('node_modules/webpack')));
  app.write({
    'webpack.config.js': text`
      module.exports = require('webpkr')({
        projectDir: __dirname,
        buildDir: 'build',
        bundler: 'rspack',
      })`,
  });
  const rspack = async (env) => {
    const { status, all } = await app.node(
      ['node_modules/@rspack/cli/bin/rspack.js', '--config', 'webpack.config.js'],
      { env },
    );
    t.is(status, 0, all);
  };
  await rspack({ NODE_ENV: 'production' });
  checkProduction(t, app.files('build'));
  await rspack({ NODE_ENV: 'development' });
  t.regex(app.files('build')['main.js'], /rebeccapurple/);

  app.write({
    'src/typed.ts': 'declare const join: any, WORD: string; console.log(join(WORD, "b") as string)',
    'webpkr/index.js': `entry('./src/typed.ts'); target('node'); mode('none')
      define('WORD', '"a"'); provide('join', ['node:path/posix', 'join'])
      module$(() => rule(() => { test(/\\.ts$/)
        use('builtin:swc-loader', { jsc: { parser: { syntax: 'typescript' } } }) }))`,
  });
  await rspack();
  t.is(await app.output('build/main.js'), 'a/b');
  t.regex((await app.webpkr(['which', 'src/typed.ts'])).all, /1\. +builtin:swc-loader +webpkr.index\.js:4/);
  t.regex((await app.webpkr(['explain', 'plugins[0].options.WORD'])).all, /index\.js:2/);
  t.regex((await app.webpkr(['explain', 'output.filename'])).all, /rspack's default is '\[name\]\.js'/);
  t.is((await app.webpkr(['check'])).all, NO_PROBLEMS);
});
