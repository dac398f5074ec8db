import { symlinkSync } from 'node:fs';
import test from 'ava';
import { LANGUAGES, THREE_RUNS } from '../../support/languages.mjs';
import { project, text, USUAL_CONFIG } from '../../support/project.mjs';

for (const [language, { files, expected }] of Object.entries(LANGUAGES)) {
  test(`a split script in ${language} runs afresh for development, production and development again`, async (t) => {
    t.deepEqual(await project(t, files).json(THREE_RUNS), expected);
  });

  test(`a script in ${language} may have CRLF and a byte-order mark, in a path with spaces and accents`, async (t) => {
    const saved = Object.entries(files).map(([name, text]) => [
      name,
      name.endsWith('.json') ? text : `\uFEFF${text.replaceAll('\n', '\r\n')}`,
    ]);
    t.deepEqual(
      await project(t, Object.fromEntries(saved), { folder: 'mon café #1 (été)' }).json(THREE_RUNS),
      expected,
    );
  });
}

const entriesOf = (...scripts) =>
  `console.log(JSON.stringify(${JSON.stringify(scripts)}.map((file) => require('webpkr')(file)().entry)))`;

test('two configs that share a file both get its blocks', async (t) => {
  const app = project(t, {
    'base.js': "entry('base')",
    'base.mjs': "entry('base')",
    'a.js': "require('./base'); require('./base'); entry('a')",
    'b.js': "require('./base'); entry('b')",
    'c.mjs': "import './base.mjs'; entry('c')",
    'd.mjs': "import './base.mjs'; import './a.js'",
  });
  t.deepEqual(await app.json(entriesOf('./a', './b', './c', './d')), [
    ['base', 'a'],
    ['base', 'b'],
    ['base', 'c'],
    ['base', 'a'],
  ]);
});

test('an evaluation inside another gets the shared file too, and the outer one does not run it twice', async (t) => {
  const app = project(t, {
    'base.js': "resolve({ extensions: ['.base'] })",
    'inner.js': "require('./base')",
    'outer.js': "require('./base'); extend(require('webpkr')('./inner')()); require('./base')",
  });
  t.deepEqual(await app.json("console.log(JSON.stringify(require('webpkr')('./outer')()))"), {
    resolve: { extensions: ['.base', '.base'] },
  });
});

test('a closure may be split too', async (t) => {
  const app = project(t, { 'part.js': "entry('part')" });
  t.deepEqual(
    await app.json(
      "const make = require('webpkr')(() => require('./part')); console.log(JSON.stringify([make(), make()]))",
    ),
    Array(2).fill({ entry: ['part'] }),
  );
});

test('packages load once, unless they call blocks as they load', async (t) => {
  const esPackage = (name, code) => ({
    [`node_modules/${name}/package.json`]: '{ "type": "module", "exports": { "import": "./index.js" } }',
    [`node_modules/${name}/index.js`]: code,
  });
  const app = project(t, {
    'node_modules/counted/index.js': "module.exports = 'load' + (process.loads = (process.loads ?? 0) + 1)",
    'node_modules/preset/index.js': "require('./inner'); performance(false)",
    'node_modules/preset/inner.js': "entry('preset')",
    'node_modules/wrapper/index.js': "require('preset')",
    ...esPackage('es-preset', "entry('es-preset')"),
    ...esPackage('es-wrapper', "import 'es-preset'"),
    'a.js': "entry(require('counted')); require('preset'); require('wrapper')",
    'b.js': "entry(require('counted')); require('wrapper')",
    'c.mjs': "import 'es-wrapper'",
    'd.mjs': "import 'es-preset'",
  });
  t.deepEqual(await app.json(entriesOf('./a', './b', './a', './c', './d', './c')), [
    ...Array(3).fill(['load1', 'preset']),
    ...Array(3).fill(['es-preset']),
  ]);
});

test('a package that looks at cliArgs() as it loads gets to look again', async (t) => {
  const app = project(t, { 'node_modules/choosy/index.js': 'if (cliArgs().strict) bail(true)' });
  const code =
    "const make = require('webpkr')(() => require('choosy')); console.log(JSON.stringify([make(), make({ strict: true })]))";
  t.deepEqual(await app.json(code), [{}, { bail: true }]);
});

test('a package that mixes imported and global blocks runs once', async (t) => {
  const app = project(t, { 'node_modules/mixed/index.js': "require('webpkr/dsl').dependency('a'); dependency('b')" });
  t.deepEqual(await app.json("console.log(JSON.stringify(require('webpkr')(() => require('mixed'))()))"), {
    dependencies: ['a', 'b'],
  });
});

test('ES modules keep their meaning', async (t) => {
  const app = project(t, {
    'data.json': '{ "n": 7 }',
    'common.cjs': 'exports.named = 8',
    'lib.mjs': [
      '#!/usr/bin/env node',
      "import { hoisted } from './script.mjs'",
      'export let live = 1, { a, b: [b] } = { a: 2, b: [3] }',
      'export const bump = () => live++, early = hoisted()',
      'const hidden = 4; export { hidden as renamed }',
      'export default class { static n = 5 }',
      '[0].forEach(() => {})',
    ].join('\n'),
    'again.mjs': text`
      export * from './lib.mjs'
      export * as all from './lib.mjs'
      export { default as Type } from './lib.mjs'`,
    'script.mjs': `
      import { basename } from 'node:path';
      import data from './data.json' with { type: 'json' };
      import common, { named } from './common.cjs';
      import * as again from './again.mjs';
      import { live, bump } from './lib.mjs';
      import webpack, { DefinePlugin } from 'webpack';
      const __dirname = import.meta.dirname;
      export function hoisted() { return 6 }
      bump();
      const { a, b, renamed, Type, early, all } = again;
      export default () => {
        entry(() => import('node:os'));
        loader({ seen: [live, a, b, renamed, Type.n, early, data.n, named, common.named, all.live, basename(import.meta.url), basename(__dirname), typeof this, { import: 1 }.import, webpack.DefinePlugin === DefinePlugin] });
      };`,
  });
  const code =
    "const config = require('webpkr')('./script')(); config.entry().then((os) => console.log(JSON.stringify([...config.loader.seen, typeof os.EOL])))";
  t.deepEqual(await app.json(code), [
    2,
    2,
    3,
    4,
    5,
    6,
    7,
    8,
    8,
    2,
    'script.mjs',
    'app',
    'undefined',
    1,
    true,
    'string',
  ]);
});

test('what is wrong with an ES module is said at its line', async (t) => {
  const faults = {
    'await.mjs': ['\nawait 1;', /scripts are synchronous/],
    'syntax.mjs': ['\nlet 1;', /Syntax error/],
    'export.mjs': ["\nimport { entyr } from 'webpkr/dsl';", /no export called entyr[^]*Did you mean entry\(\)\?/],
    'file.mjs': ["\nimport './absent.mjs';", /Cannot find module/],
    'package.mjs': ["\nimport 'absent';", /Cannot find package 'absent'/],
    'block.ts': ["type A = 1;\nfilname('a' as string);", /Did you mean filename\(\)\?/],
  };
  const app = project(t, Object.fromEntries(Object.entries(faults).map(([name, [code]]) => [name, code])));
  const messages = await app.json(
    `console.log(JSON.stringify(${JSON.stringify(Object.keys(faults))}.map((file) => { try { require('webpkr')(file)() } catch (error) { return error.message } })))`,
  );
  Object.entries(faults).forEach(([name, [, words]], index) => {
    t.regex(messages[index], words);
    t.true(messages[index].includes(`at ${name}:2`), messages[index]);
  });
});

test('a script that throws half-way does not harm the next', async (t) => {
  const app = project(t, {
    'base.js': "entry('base')",
    'bad.js': "require('./base'); output(() => { throw new Error('half-way') })",
    'good.js': "require('./base')",
  });
  t.deepEqual(await app.json(`try { require('webpkr')('./bad')() } catch {}\n${entriesOf('./good')}`), [['base']]);
});

for (const language of ['CommonJS', 'ES modules', 'TypeScript']) {
  test(`1,000 evaluations in ${language} do not grow the heap`, async (t) => {
    // Each evaluation makes 80 kB that a leak would keep.
    const app = project(t, LANGUAGES[language].files).write({
      'heap.cjs': `
        const make = require('webpkr')({ blocks: { get ballast() { return new Array(10000).fill(0.5) } } });
        const heapAfter = async (runs) => {
          for (let run = 0; run < runs; run++) { make(); await new Promise(setImmediate) }
          gc(); await new Promise(setImmediate); gc();
          return process.memoryUsage().heapUsed;
        };
        (async () => { const before = await heapAfter(200); console.log((await heapAfter(1000)) - before) })();`,
    });
    const { stdout, all } = await app.node(['--expose-gc', 'heap.cjs']);
    t.true(stdout !== '' && Number(stdout) < 1_000_000, all);
  });
}

const APP = {
  'webpack.config.js': USUAL_CONFIG,
  'src/index.js': "console.log(VALUE, require('./a.txt'))",
  'src/a.txt': 'text',
  'webpkr/index.js': "context('.'); mode('development'); output({ path: 'dist' }); require('./part.mjs')",
  'webpkr/part.mjs': text`
    define('VALUE', 1)
    module$(() =>
      rule(() => {
        test(/txt$/)
        include('src')
        type('asset/source')
      }),
    )`,
};

test('a project builds from another folder, and through a symbolic link', async (t) => {
  const app = project(t, APP);
  symlinkSync(app.dir, app.path('../link'), 'junction');
  app.write({
    '../outside.js': "module.exports = require('./app/node_modules/webpkr')({ projectDir: __dirname + '/link' })",
  });
  for (const config of ['link/webpack.config.js', 'outside.js']) {
    await app.build(['--config', config], { cwd: app.path('..') });
    t.is(await app.output(), '1 text');
  }
});

test("a change to any file of the script invalidates webpack's filesystem cache", async (t) => {
  // The loader tells nothing of what it depends on, so only a dropped cache makes it run again.
  const app = project(t, {
    ...APP,
    'stamp-loader.js': 'module.exports = () => `console.log(${process.env.STAMP})`',
    'webpkr/index.js': text`
      mode('development')
      cache({ type: 'filesystem', cacheDirectory: '.cache' })
      require('./a.cjs')
      module$({ rules: [{ include: 'src', loader: './stamp-loader.js' }] })`,
    'webpkr/a.cjs': "require('./b.mjs')",
    'webpkr/b.mjs': "import 'webpkr/dsl'; import './c.ts'",
    'webpkr/c.ts': "import { bail } from 'webpkr/dsl'; bail(true as boolean)",
  });
  const stampAfter = async (stamp) => {
    t.notRegex((await app.webpack([], { env: { STAMP: stamp } })).all, /Caching failed|warning|error/i);
    return app.output();
  };
  t.deepEqual([await stampAfter(1), await stampAfter(2)], ['1', '1']);
  for (const [index, file] of ['index.js', 'a.cjs', 'b.mjs', 'c.ts'].entries()) {
    app.write({ [`webpkr/${file}`]: `${app.read(`webpkr/${file}`)}\n// changed` });
    t.is(await stampAfter(10 + index), String(10 + index), file);
  }
});
