// `define` and `provide`, and edits of constructed plugins, in real builds.
import { cpSync, mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import Compression from 'compression-webpack-plugin';
import { hook, WebpkrError } from 'webpkr';
import { project, root, text, USUAL_CONFIG } from '../../support/project.mjs';
import { configOf } from '../../support/script.mjs';

const EARLIER = {
  'an object in a plugin': "plugin(new DefinePlugin({ 'process.env': { A: '1', B: '0' } }))",
  'an object in an earlier call': "define({ 'process.env': { A: '1', B: '0' } })",
  'JSON text': "define('process.env', JSON.stringify({ A: 1, B: 0 }))",
  'a deeper object': "define({ process: { env: { A: '1', B: '0' } } })",
  'an EnvironmentPlugin': 'plugin(new EnvironmentPlugin({ A: 1, B: 0 }))',
  'an EnvironmentPlugin with names': "process.env.A = 1; process.env.B = 0; plugin(EnvironmentPlugin, 'A', 'B')",
};
for (const [earlier, line] of Object.entries(EARLIER)) {
  test(`define overrides one name of ${earlier}, and keeps the other`, async (t) => {
    const app = project(t, {
      'src/index.js': 'console.log(process.env.A + " " + process.env.B)',
      'webpack.config.js': USUAL_CONFIG,
      'webpkr.js': text`
        const { DefinePlugin, EnvironmentPlugin } = require('webpack')
        mode('none')
        ${line}
        define({ 'process.env': { B: '2' } })`,
    });
    t.regex((await app.webpack()).all, /compiled successfully/);
    t.is(await app.output(), '1 2');
  });
}

for (const bundler of ['another copy of webpack', 'Rspack']) {
  test(`define and provide in a hook work in ${bundler}, which builds in place of the project's`, async (t) => {
    const app = project(t, {
      'src/index.js': 'console.log(NAME, word)',
      'src/word.js': "module.exports = 'provided'",
      'tool/build.js': text`
        const change = require('webpkr').hook(() => {
          define('NAME', '"defined"')
          provide('word', './word.js')
        })
        require('${bundler === 'Rspack' ? '@rspack/core' : 'webpack'}')(change({ mode: 'none' }), (error, stats) => console.log(error ?? stats.hasErrors()))`,
    });
    if (bundler !== 'Rspack')
      cpSync(join(root, 'node_modules/webpack'), app.path('tool/node_modules/webpack'), { recursive: true });
    const env = { NODE_PATH: join(root, 'node_modules') };
    t.is((await app.node(['tool/build.js'], { env })).all, 'false\n');
    t.is(await app.output(), 'defined provided');
  });
}

test("a hook's second argument is the framework, whatever it is", (t) => {
  for (const given of [true, false, () => {}]) hook(({ framework }) => t.is(framework, given))({}, given);
});

test('an edit that may or may not change a value that was given is an error, until it says which', (t) => {
  const editing = (changes) =>
    configOf(() => {
      plugin(new Compression({ filename: '[path][base].gz' }));
      edit({ plugin: Compression }, () => options(changes));
    }).plugins[0].options;
  t.throws(() => editing({ algorithm: 'brotliCompress' }), {
    instanceOf: WebpkrError,
    message: /give filename in the edit/,
  });
  t.is(editing({ algorithm: 'brotliCompress', filename: '[base].z' }).filename, '[base].z');
  t.like(editing({ threshold: 5 }), { threshold: 5, filename: '[path][base].gz' });
});

test('a constructed plugin that a hook has edited does what the edit says', async (t) => {
  const app = project(t, {
    'src/index.js': '',
    'webpack.config.js': text`
      const Html = require('html-webpack-plugin')
      const change = require('webpkr').hook(() => edit({ plugin: Html }, () => options({ title: 'Shop' })))
      module.exports = change({ mode: 'none', plugins: [new Html({ title: 'App', filename: 'page.html' })] })`,
  });
  t.regex((await app.build())['page.html'], /<title>Shop</);
});

for (const symlinks of [true, false]) {
  test(`widen takes a linked package with resolve.symlinks ${symlinks}`, async (t) => {
    const app = project(t, {
      '../kit/index.js': "console.log('plain')",
      'mark.js': "module.exports = (code) => code.replace('plain', 'marked')",
      'src/index.js': "import 'kit'",
      'webpack.config.js': USUAL_CONFIG,
      'webpkr.js': text`
        mode('none')
        module$(() => rule({ test: /js$/, include: 'src', loader: './mark.js' }))
        edit({ rule: 'src/a.js' }, () => widen(() => include('node_modules/kit')))
        resolve(() => symlinks(${symlinks}))`,
    });
    mkdirSync(app.path('node_modules'), { recursive: true });
    symlinkSync(app.path('../kit'), app.path('node_modules/kit'), 'junction');
    await app.build();
    t.is(await app.output(), 'marked');
  });
}

test('a script runs under a require hook that reads the global performance', async (t) => {
  const probe = text`
    const Module = require('module')
    const load = Module._load
    Module._load = function (...args) { performance.now(); return load.apply(this, args) }
    console.log(JSON.stringify(require('webpkr')()()))`;
  t.deepEqual(await project(t, { 'webpkr.js': "name(require('path').basename('/a'))" }).json(probe), { name: 'a' });
});
