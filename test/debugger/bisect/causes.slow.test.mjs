import test from 'ava';
import { project, text, USUAL_CONFIG } from '../../support/project.mjs';
import { BISECT, definingApp, NEEDS_A_CLASS_NAME, RUN_IT, twoSidedConfig } from '../../support/two-sides.mjs';

const CSS = { 'src/index.js': "import './a.css'", 'src/a.css': '.a { color: teal }' };
const HAS_STYLES = {
  'judge.js': "process.exitCode = /teal/.test(require('fs').readFileSync('dist/main.js', 'utf8')) ? 0 : 1",
};

/** Enough of a browser to load a chunk, from a site that serves the output folder at its root. */
const PAGE = text`
  const load = (src) => require('vm').runInThisContext(require('fs').readFileSync('dist' + src, 'utf8'))
  globalThis.self = globalThis
  globalThis.document = {
    getElementsByTagName: () => [],
    createElement: () => ({ setAttribute() {} }),
    head: { appendChild: (script) => (load(script.src), script.onload({})) },
  }
  load('/main.js')`;

const CASES = {
  'a class name that the minimizer changes': {
    files: { 'src/index.js': NEEDS_A_CLASS_NAME },
    // The minimizer does not see the code that development's devtool wraps in eval.
    causes: [
      ['devtool', 3],
      ['optimization.minimize', 3],
    ],
  },
  'styles that sideEffects drops': {
    fields: "module: { rules: [{ test: /\\.css$/, use: ['style-loader', 'css-loader'] }] },",
    files: { ...CSS, ...HAS_STYLES, 'package.json': '{ "sideEffects": false }' },
    // webpack's development mode believes the flag too, unless it is told not to.
    more: "optimization: mode === 'production' ? {} : { sideEffects: false },",
    causes: [['optimization.sideEffects', 3]],
  },
  'a definition that only one side has': {
    fields: "plugins: [mode === 'development' && new webpack.DefinePlugin({ API: '1' })].filter(Boolean),",
    files: { 'src/index.js': 'console.log(API)' },
    causes: [['plugins[0]', 6]],
  },
  'code that reads NODE_ENV': {
    files: { 'src/index.js': "if (process.env.NODE_ENV === 'production') throw new Error('no key')" },
    causes: [['optimization.nodeEnv', 3]],
  },
  'a loader that reads NODE_ENV': {
    fields: "module: { rules: [{ test: /index/, loader: './strip.js' }] },",
    files: {
      'src/index.js': '',
      'strip.js': "module.exports = (code) => process.env.NODE_ENV === 'production' ? 'throw 1' : code",
    },
    causes: [['NODE_ENV', undefined]],
  },
  'a publicPath that breaks a lazy chunk': {
    fields: "target: 'web', output: { publicPath: mode === 'production' ? '/static/' : '/' },",
    files: { 'src/index.js': "import('./lazy.js')", 'src/lazy.js': 'console.log(1)', 'judge.js': PAGE },
    causes: [['output.publicPath', 6]],
  },
  'a loader together with its plugin': {
    fields:
      "module: { rules: [{ test: /\\.css$/, use: [mode === 'production' ? require('mini-css-extract-plugin').loader : 'style-loader', 'css-loader'] }] },",
    more: "plugins: mode === 'production' ? [new (require('mini-css-extract-plugin'))()] : [],",
    files: { ...CSS, ...HAS_STYLES },
    causes: [
      ['module.rules[0].use[0]', 6],
      ['plugins[0]', 7],
    ],
  },
  'a build error on one side': {
    fields: "resolve: { alias: { '@': __dirname + (mode === 'production' ? '/lib' : '/src') } },",
    files: { 'src/index.js': "import '@/a.js'", 'src/a.js': '' },
    flags: [],
    causes: [['resolve.alias.@', 6]],
  },
};

const linesOf = (causes) => causes.map(({ path, source }) => [path, source?.line]).sort();

for (const [name, { fields = '', more = '', files, flags, causes }] of Object.entries(CASES)) {
  test(`bisect finds ${name}`, async (t) => {
    const app = project(t, { 'webpack.config.js': twoSidedConfig(`${fields}\n${more}`), ...files });
    const before = app.state();
    const answer = await app.ask([...BISECT, ...(flags ?? (files['judge.js'] ? ['--test', 'node judge.js'] : RUN_IT))]);
    t.deepEqual(linesOf(answer.causes), causes, JSON.stringify(answer));
    t.deepEqual(app.state(), before);
  });
}

test('with Rspack, it finds a default of the mode', async (t) => {
  const app = project(t, { 'rspack.config.js': twoSidedConfig(), 'src/index.js': NEEDS_A_CLASS_NAME });
  const before = app.state();
  const answer = await app.ask([...BISECT, ...RUN_IT]);
  t.like(answer.causes, [{ path: 'optimization.minimize', defaultOf: 'production' }], JSON.stringify(answer));
  t.deepEqual(app.state(), before);
});

test('the sides may be two files, and causes that only act together are found together', async (t) => {
  const config = (a, b) =>
    `import { common } from './common.mjs'\nexport default { ...common,\nexternals: { a: '${a}',\nb: '${b}' } }`;
  const app = project(t, {
    'common.mjs': "export const common = { mode: 'none', target: 'node' }",
    'old.mjs': config(0, 0),
    'new.mjs': config(1, 1),
    'src/index.js': "process.exitCode = require('a') & require('b')",
  }).cold;
  const { causes } = await app.ask(['bisect', 'old.mjs', 'new.mjs', ...RUN_IT]);
  t.deepEqual(linesOf(causes), [
    ['externals.a', 3],
    ['externals.b', 4],
  ]);
});

test('the sides may be the environments of a script', async (t) => {
  const app = project(t, {
    'webpack.config.js': USUAL_CONFIG,
    'webpkr.js':
      "mode('none')\ntarget('node')\nexternals({ status: '0' })\nproduction(() => {\n  externals({ status: '1' })\n})",
    'src/index.js': "process.exitCode = require('status')",
  });
  const answer = await app.ask([...BISECT, ...RUN_IT]);
  t.is(answer.causes[0]?.source.line, 5, JSON.stringify(answer));
});

test('ends that are not one good and one bad start no search', async (t) => {
  const app = definingApp(t);
  t.like(await app.ask(['bisect', 'production', 'development', ...RUN_IT]), { result: 'good side fails', builds: 2 });
  t.like(await app.ask(BISECT), { result: 'bad side passes', causes: [] });
});

test('trials that cannot tell leave it open, with what is left', async (t) => {
  const judge =
    "const fs = require('fs'); fs.appendFileSync('../count', 'x'); process.exitCode = [0, 1][fs.statSync('../count').size - 1] ?? 125";
  const side = (value) => `module.exports = { mode: 'none', externals: { a: '${value}', b: '${value}' } }`;
  const app = project(t, { 'a.js': side(0), 'b.js': side(1), 'judge.js': judge, 'src/index.js': '' });
  const { result, causes, left } = await app.ask(['bisect', 'a.js', 'b.js', '--test', 'node judge.js']);
  t.deepEqual([result, causes, left.map(({ path }) => path)], ['open', [], ['externals.a', 'externals.b']]);
});

test('a terminal shows how far it is, and no secret', async (t) => {
  const side = (value) =>
    `module.exports = { mode: 'none', plugins: [new (require('webpack').DefinePlugin)({ API_TOKEN: '"${value}"' })] }`;
  const app = project(t, {
    'a.js': side('a-4f9d81c2e7b3'),
    'b.js': side('b-90e1d7a6c5f4'),
    'src/index.js': "if (API_TOKEN.startsWith('b')) throw 1",
  });
  const shown = await app.inTerminal(['bisect', 'a.js', 'b.js', ...RUN_IT]);
  t.regex(shown, /API_TOKEN[^]*trial 2, 1 candidate left, about \d+ s to go/);
  t.notRegex(shown, /4f9d81c2e7b3|90e1d7a6c5f4/);
});

test('two files that spread the same base have no differences', async (t) => {
  const side = "module.exports = { ...require('./base.js') }";
  const app = project(t, {
    'base.js': "module.exports = { mode: 'none', target: 'node', entry: './app.js' }",
    'a.js': side,
    'b.js': side,
    'app.js': '',
  });
  t.like(await app.ask(['bisect', 'a.js', 'b.js', ...RUN_IT]), { result: 'bad side passes', differences: 0 });
});

test("it finds the one value of Rspack's DefinePlugin", async (t) => {
  const side = (value) => text`
    const { DefinePlugin } = require('@rspack/core')
    module.exports = { mode: 'none', target: 'node', plugins: [new DefinePlugin({ STATUS: '${value}' })] }`;
  const app = project(t, {
    'rspack.a.js': side(0),
    'rspack.b.js': side(1),
    'src/index.js': 'process.exitCode = STATUS',
  });
  const { causes } = await app.ask(['bisect', 'rspack.a.js', 'rspack.b.js', ...RUN_IT]);
  t.like(causes, [{ path: 'plugins[0].options.STATUS', from: "'0'", to: "'1'" }]);
});

test("an item that a plugin's list lacks is not taken for a missing plugin", async (t) => {
  const side = (names) => `module.exports = { mode: 'none', plugins: [new (require('./emit.js'))(${names})] }`;
  const app = project(t, {
    'emit.js': text`
      module.exports = class Emit {
        constructor(names) { this.names = names }
        apply({ hooks, webpack }) {
          hooks.thisCompilation.tap('emit', (compilation) => {
            for (const name of this.names) compilation.emitAsset(name, new webpack.sources.RawSource(''))
          })
        }
      }`,
    'a.js': side("['x.js', 'y.js']"),
    'b.js': side("['x.js']"),
    'src/index.js': '',
  });
  const { causes, cures } = await app.ask(['bisect', 'a.js', 'b.js', '--test', 'node dist/y.js']);
  t.like(causes, [{ path: 'plugins[0].options[1]', from: "'y.js'", to: '(not there)' }]);
  t.true(cures);
});

test('where a side passes only because bisect sets NODE_ENV, that is the answer', async (t) => {
  const app = project(t, {
    'webpack.config.js': twoSidedConfig("module: { rules: [{ test: /index/, loader: './jsx.js' }] },"),
    'jsx.js': text`
      module.exports = function () {
        return this.mode === 'production' && process.env.NODE_ENV !== 'production' ? 'jsxDEV()' : ''
      }`,
    'src/index.js': '',
  });
  await app.build(['--mode', 'production']);
  t.regex(await app.output(), /jsxDEV is not defined/);
  const { causes } = await app.ask([...BISECT, ...RUN_IT]);
  t.like(causes, [{ path: 'NODE_ENV', from: "'production'", to: '(not there)' }]);
});

test('a file that is built outside the output folder is tested, or else named', async (t) => {
  const files = { 'server/app.js': '// stale' };
  const inProject = definingApp(t, "output: { filename: '../server/app.js' },", files);
  const before = inProject.state();
  t.like((await inProject.ask([...BISECT, '--test', 'node server/app.js'])).causes, [{ to: "'1'" }]);
  t.deepEqual(inProject.state(), before);

  const outside = definingApp(t, "output: { filename: '../../app.js' },", { '../app.js': '// stale' });
  const { result, detail } = await outside.ask([...BISECT, '--test', 'node ../app.js']);
  t.deepEqual([result, outside.read('../app.js')], ['good side cannot be judged', '// stale']);
  t.regex(detail, /app\.js, which the test may need/);
});

test('with clean, a stale file does not make the bad side pass', async (t) => {
  const side = (name) => `module.exports = { mode: 'none', output: { filename: '${name}', clean: true } }`;
  for (const stale of ['main.js', 'older.js']) {
    const app = project(t, {
      'a.js': side('main.js'),
      'b.js': side('app.js'),
      'src/index.js': '',
      [`dist/${stale}`]: '',
    });
    const before = app.state();
    const { causes } = await app.ask(['bisect', 'a.js', 'b.js', '--test', 'node dist/main.js || node dist/older.js']);
    t.like(causes, [{ path: 'output.filename' }], stale);
    t.deepEqual(app.state(), before);
  }
});

test('a build that fails for want of a process that was held back cannot tell', async (t) => {
  const needy = `(compiler) => compiler.hooks.emit.tap('needy', () => {
    JSON.parse(require('child_process').execSync('expr 1'))
  })`;
  const { result, detail } = await definingApp(t, `plugins: [${needy}],`).cold.ask(BISECT);
  t.is(result, 'good side cannot be judged');
  t.regex(detail, /expr 1.*held back/);
});
