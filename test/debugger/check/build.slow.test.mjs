// `check --build`: each cause with the symptom that the real bundler shows, and a correct twin.
import { existsSync } from 'node:fs';
import test from 'ava';
import { BUNDLERS, processesIn, project, text } from '../../support/project.mjs';
import { configWith, projectWith, SYMPTOMS } from '../../support/symptoms.mjs';

for (const [bundler, { config, build }] of Object.entries(BUNDLERS)) {
  for (const [cause, each] of Object.entries(SYMPTOMS)) {
    test(`${bundler}: ${cause}`, async (t) => {
      const { id, says, at, symptom, right, mended, beside = [] } = each;
      const app = projectWith(t, each, config);
      const before = app.state();
      const findings = await app.ask(['check', '--build']);
      t.deepEqual(app.state(), before);
      t.deepEqual(
        findings.map((finding) => finding.id),
        [id, ...beside],
        JSON.stringify(findings),
      );
      const [{ message, hint, source, severity, reported }] = findings;
      t.regex(`${message}\n${hint}`, says);
      t.true(at ? `${source?.file}:${source?.line}`.endsWith(at) : source === undefined, JSON.stringify(source));

      const real = await build(app);
      t.regex(real.all + (real.status === 0 ? await app.output() : ''), symptom);
      t.is(real.status !== 0, severity === 'error');
      if (severity === 'error') t.regex(reported, symptom);

      app.write({ [config]: configWith(right), ...mended });
      t.deepEqual(await app.ask(['check', '--build']), []);
    });
  }
}

test('many modules that fail for one cause are one finding', async (t) => {
  const names = Array.from({ length: 300 }, (_, index) => `m${index}`);
  const app = project(t, {
    ...Object.fromEntries(
      names.flatMap((name) => [
        [`src/${name}.js`, `import './${name}-view'`],
        [`src/${name}-view.jsx`, ''],
      ]),
    ),
    'src/index.js': names.map((name) => `import './${name}.js'`).join('\n'),
    'webpack.config.js': configWith(),
  });
  const findings = await app.ask(['check', '--build']);
  t.is(findings.length, 1);
  t.regex(findings[0].message, /The same holds for 299 more imports/);
});

const LOADERS = {
  'never calls back': [
    'this.async()',
    /own\.js never returns for src.index\.js\. \[loader-failed\]\n +at webpack\.config\.js:3/,
  ],
  'throws later': [
    "this.async(); setTimeout(() => { throw new Error('late') })",
    /own\.js crashes on src.index\.js: late/,
  ],
  'ends the process': ['process.exit(3)', /fails on src.index\.js[^]*process\.exit\(3\) was called/],
  'is killed': ["process.kill(process.pid, 'SIGKILL')", /stopped by SIGKILL \(1 modules, building src.index\.js\)/],
  'loops for ever': ['for (;;);', /--timeout of 10 s \(1 modules, building src.index\.js\)/, ['--timeout', '10']],
};
for (const [habit, [code, expected, flags = []]] of Object.entries(LOADERS)) {
  test.serial(`a loader that ${habit} is told of, and leaves nothing behind`, async (t) => {
    const app = project(t, {
      'src/index.js': '',
      'own.js': `module.exports = function () { ${code} }`,
      'webpack.config.js': configWith("module: { rules: [{ loader: './own.js' }] }"),
    }).cold;
    const { status, all } = await app.webpkr(['check', '--build', ...flags]);
    t.regex(all, expected);
    t.deepEqual([status, await processesIn(app.dir)], [1, []]);
  });
}

test('nothing is written, cleaned, cached or uploaded, also behind --', async (t) => {
  const app = project(t, {
    'src/index.js': "import './absent'",
    'dist/old.js': '',
    'tool.js': text`
      require('webpack')(require('./webpack.config.js'), () => {})
      setTimeout(() => require('child_process').execSync('echo > deployed'), 100)`,
    'webpack.config.js': text`
      const upload = ({ hooks }) => {
        for (const name of ['emit', 'afterEmit', 'done', 'afterDone', 'failed'])
          hooks[name].tap('upload', () => void require('child_process').execSync('echo > deployed'))
      }
      module.exports = {
        mode: 'production',
        cache: { type: 'filesystem' },
        recordsPath: __dirname + '/records.json',
        output: { clean: true },
        module: { rules: [{ loader: 'babel-loader', options: { cacheDirectory: true } }] },
        plugins: [upload],
      }`,
  }).cold;
  const before = app.state();
  for (const tool of [[], ['--', './tool.js']]) {
    t.like(await app.ask(['check', '--build', ...tool]), [{ id: 'unresolved-import' }]);
    t.deepEqual([app.state(), existsSync(app.path('deployed'))], [before, false]);
  }
});

test('a terminal shows the progress', async (t) => {
  const app = project(t, {
    'src/index.js': '',
    'slow.js': 'module.exports = function (code) { setTimeout(this.async(), 1500, null, code) }',
    'webpack.config.js': configWith("module: { rules: [{ loader: './slow.js' }] }"),
  });
  t.regex(await app.inTerminal(['check', '--build']), /\d s +1 modules, building src.index\.js/);
});
