// `check --build` fails exactly when the bundler does, and says so where it cannot tell.
import { once } from 'node:events';
import { createServer } from 'node:net';
import test from 'ava';
import fc from 'fast-check';
import { BUNDLERS, project, text } from '../../support/project.mjs';
import { seeded } from '../../support/script.mjs';
import { FAULTS, FEATURES, generatedProject } from '../../support/generated-project.mjs';
import { configWith } from '../../support/symptoms.mjs';

const CHECK = ['check', '--build'];
const APP = { 'src/index.js': 'console.log(1)' };
const plugin = (body) => `plugins: [function Own({ hooks }) { const fs = require('fs'); ${body} }]`;

/** The findings, once the status has been held to that of a real build. */
async function agreed(t, app, build, tool = []) {
  const before = app.state();
  const { status, stdout, all } = await app.webpkr([...CHECK, '--json', ...tool]);
  t.deepEqual(app.state(), before);
  const real = await build(app);
  const findings = JSON.parse(stdout);
  const isUndecided = findings.length > 0 && findings.every(({ id }) => id === 'cannot-tell');
  t.is(status, isUndecided ? 3 : Math.min(real.status, 1), `${all}\n${real.all}`);
  return findings;
}

for (const [bundler, { config, build }] of Object.entries(BUNDLERS)) {
  const appWith = (t, fields, files) => project(t, { ...APP, ...files, [config]: configWith(fields) });

  const choices = fc.record({
    features: fc.subarray(Object.keys(FEATURES)),
    mode: fc.constantFrom('development', 'production', 'none'),
    isBehindTool: fc.boolean(),
  });
  const faults = [...Object.keys(FAULTS), undefined, undefined];
  fc.sample(choices, seeded(faults.length)).forEach(({ isBehindTool, ...made }, index) => {
    const fault = faults[index % faults.length];
    test(`${bundler}: the status is the bundler's for generated project ${index}, with ${fault ?? 'no fault'}`, async (t) => {
      const { app } = generatedProject(t, config, { ...made, fault });
      const findings = await agreed(t, app, build, isBehindTool ? ['--', './tool.js'] : []);
      if (!fault) t.deepEqual(findings, []);
      for (const { severity, reported } of findings) if (severity === 'error') t.truthy(reported);
    });
  });

  const AT_THEIR_LINES = {
    'output.filename': [
      "entry: { a: './src/index.js', b: './src/b.js' },\noutput: { filename: 'x.js' }",
      /Multiple (chunks|assets) .*x\.js/,
    ],
    'output.library': ["output: { filename: 'a.js',\nlibrary: 'my-lib' }", /must be a valid identifier/],
    'performance.hints': ["performance: {\nhints: 'error', maxEntrypointSize: 1 }", /size limit|limit the size/],
  };
  for (const [path, [fields, message]] of Object.entries(AT_THEIR_LINES)) {
    test(`${bundler}: an error after the chunks ends at ${path}`, async (t) => {
      const [found] = await agreed(t, appWith(t, fields, { 'src/b.js': 'console.log(2)' }), build);
      t.like(found, { severity: 'error', path, source: { line: 4 } });
      t.regex(found.reported, message);
    });
  }

  test(`${bundler}: errors that a plugin drops are none`, async (t) => {
    const dropping = plugin("hooks.afterCompile.tap('Own', (compilation) => { compilation.errors = [] })");
    t.deepEqual(await agreed(t, appWith(t, dropping, { 'src/index.js': "import './absent'" }), build), []);
  });

  test(`${bundler}: bail stops at an error before a plugin can drop it`, async (t) => {
    const dropping = plugin("hooks.afterCompile.tap('Own', (compilation) => { compilation.errors = [] })");
    const app = appWith(t, `bail: true, ${dropping}`, { 'src/index.js': "import './absent'" });
    t.regex((await agreed(t, app, build))[0].reported, /absent/);
  });

  test(`${bundler}: a file that a plugin writes is read back, and so is its mistake`, async (t) => {
    const writing = (code) =>
      plugin(
        `hooks.beforeRun.tap('Own', () => { fs.mkdirSync('src/made'); fs.writeFileSync('src/made/version.js', '${code}') })`,
      );
    const files = { 'src/index.js': "import './made/version'" };
    t.deepEqual(await agreed(t, appWith(t, writing('export default 1'), files), build), []);
    t.like(await agreed(t, appWith(t, writing('export default ='), files), build), [{ severity: 'error' }]);
  });

  test(`${bundler}: a file that a loader writes is read back, or the answer names it`, async (t) => {
    const app = appWith(t, "module: { rules: [{ test: /index/, loader: './own.js' }] }", {
      'src/index.js': "import './late.js'",
      'own.js': "module.exports = (code) => (require('fs').writeFileSync('src/late.js', ''), code)",
    });
    const findings = await agreed(t, app, build);
    if (bundler === 'webpack') t.deepEqual(findings, []);
    else t.regex(findings[0].message, /cannot tell.* wrote src.late\.js/);
  });

  test(`${bundler}: a file that a held-back process would make gives no verdict`, async (t) => {
    const making = plugin(
      "hooks.beforeRun.tap('Own', () => void require('child_process').execSync('echo > src/made.js'))",
    );
    const app = appWith(t, making, { 'src/index.js': "import './made.js'" });
    const [found, ...others] = await agreed(t, app.cold, () => build(app));
    t.like([found, others.length], [{ id: 'cannot-tell', source: { line: 3 } }, 0]);
    t.regex(found.message, /Own tried to run .*echo > src\/made\.js/);
    t.regex(found.reported, /Can't resolve/);
  });

  test(`${bundler}: a process that only reads may start, and one that writes may not`, async (t) => {
    const run = "require('child_process').execSync";
    const deploying = plugin(text`
      const deploy = () => void ${run}('echo > deployed')
      for (const hook of [hooks.finishMake, hooks.afterCompile, hooks.emit]) hook.tap('Own', deploy)
      hooks.compilation.tap('Own', ({ hooks }) => {
        for (const hook of [hooks.succeedModule, hooks.finishModules, hooks.processAssets]) hook.tap('Own', deploy)
      })`);
    const app = appWith(t, `module: { rules: [{ loader: './own.js' }] }, ${deploying}`, {
      'own.js': `module.exports = async () => String(${run}('echo 1')).trim() === '1' ? '' : '= no process'`,
    }).cold;
    const before = app.state();
    const { status, stdout } = await app.webpkr(CHECK);
    t.deepEqual([status, app.state()], [0, before]);
    t.regex(stdout, /^No problems found in what could be checked\.\n[^]*Own tried to run .*deployed/);
  });

  const UNCAUGHT = {
    'a rejection in a plugin': plugin("hooks.emit.tap('Own', async () => { throw new Error('oops') })"),
    'an error in the timer of a loader': "module: { rules: [{ loader: './own.js' }] }",
  };
  for (const [kind, fields] of Object.entries(UNCAUGHT)) {
    test(`${bundler}: ${kind}, which nobody catches, fails the check`, async (t) => {
      const loader = text`
        module.exports = function (code) {
          const done = this.async()
          setTimeout(() => { done(null, code); throw new Error('oops') })
        }`;
      const findings = await agreed(t, appWith(t, fields, { 'own.js': loader }).cold, build);
      t.like(findings, [{ severity: 'error', reported: 'oops' }]);
    });
  }

  test(`${bundler}: a config gets the output of the one that it depends on`, async (t) => {
    const app = project(t, {
      ...APP,
      'src/user.js': "import '../first/main.js'",
      [config]: text`
        module.exports = [
          { mode: 'none', entry: './src/user.js', dependencies: ['first'] },
          { mode: 'none', name: 'first', output: { path: __dirname + '/first' } },
        ]`,
    });
    t.deepEqual(
      (await agreed(t, app, build)).flatMap(({ result }) => result),
      [],
    );
  });
}

const { build } = BUNDLERS.webpack;
const appWith = (t, fields, files) => project(t, { ...APP, ...files, 'webpack.config.js': configWith(fields) });

test("a plugin's error gives no verdict if its process was held back, and another error still does", async (t) => {
  const stamping = plugin(text`
    hooks.thisCompilation.tap('Own', ({ errors }) => {
      require('child_process').exec('expr 1', (_, out) => out || errors.push(new Error('no revision')))
    })
    hooks.afterCompile.tapAsync('Own', (_, done) => setTimeout(done, 1500))`);
  t.like(await agreed(t, appWith(t, stamping).cold, build), [{ id: 'cannot-tell', reported: 'no revision' }]);
  const app = appWith(t, stamping, { 'src/index.js': "import './absent'" });
  t.like(await agreed(t, app, build), [{ id: 'unresolved-import', severity: 'error' }]);
});

test('a mistake in a rule that no module meets is a warning once the build has passed', async (t) => {
  const app = appWith(t, "module: { rules: [{ test: /\\.scss$/, use: ['sass-loader', 'css-loader'] }] }");
  t.like(await agreed(t, app, build), [{ id: 'loader-order', severity: 'warning' }]);
});

test('an error of the minimizer in a copied file fails the check', async (t) => {
  const copying = plugin(text`
    hooks.thisCompilation.tap('Own', (compilation) => compilation.hooks.processAssets.tap({ name: 'Own', stage: -2000 }, () =>
      compilation.emitAsset('settings.js', new (require('webpack').sources.RawSource)('window.api = <%= API %>'))))`);
  const findings = await agreed(t, appWith(t, `mode: 'production', ${copying}`), build);
  t.like(findings, [{ severity: 'error' }]);
  t.regex(findings[0].reported, /settings\.js/);
});

test('a misspelt import is no pass behind a process that was held back, unless that doubt is ignored', async (t) => {
  const fields = plugin("hooks.beforeRun.tap('Own', () => void require('child_process').execSync('touch stamp'))");
  const app = appWith(t, fields, { 'src/index.js': "import './absnet'" });
  const statusWith = async (...flags) => (await app.webpkr([...CHECK, ...flags])).status;
  t.deepEqual(
    [await statusWith(), await statusWith('--strict'), await statusWith('--ignore', 'cannot-tell')],
    [3, 3, 0],
  );
});

test('a plugin that throws for want of a process gives no verdict, with no build too', async (t) => {
  const app = appWith(t, plugin("JSON.parse(require('child_process').execSync('expr 1'))"));
  t.like(await app.webpkr(['check']), { status: 3 });
  t.like(await agreed(t, app, build), [{ id: 'cannot-tell' }]);
});

test('a loader that fails for want of a process gives no verdict', async (t) => {
  const loader = "module.exports = () => 'export default ' + JSON.parse(require('child_process').execSync('expr 1'))";
  const app = appWith(t, "module: { rules: [{ loader: './own.js' }] }", { 'own.js': loader });
  t.like(await agreed(t, app, build), [{ id: 'cannot-tell' }]);
});

const AFTERWARDS = {
  throws: ["hooks.done.tap('Own', () => { throw new Error('Too large') })", 1],
  'adds an error': [
    "hooks.afterEmit.tapPromise('Own', async ({ errors }) => void errors.push(new Error('Too large')))",
    1,
  ],
  'ends with a status': ["hooks.done.tapAsync('Own', () => process.exit(1))", 1],
  'ends the process in peace': ["hooks.done.tap('Own', () => process.exit(0))", 0],
};
for (const [habit, [body, status]] of Object.entries(AFTERWARDS))
  test(`a plugin that ${habit} after the build has the same effect here`, async (t) => {
    const app = appWith(t, plugin(body)).cold;
    t.is((await agreed(t, app, build)).length, status);
  });

test('an upload after the build is neither made nor waited for, and is no error', async (t) => {
  let connections = 0;
  const server = createServer((socket) => (connections++, socket.destroy())).listen(0, '127.0.0.1');
  t.teardown(() => server.close());
  await once(server, 'listening');
  const uploading = plugin(text`
    hooks.afterEmit.tapPromise('Own', ({ errors }) =>
      fetch('http://127.0.0.1:${server.address().port}').catch((error) => void errors.push(error)))`);
  const { status, stdout } = await appWith(t, uploading).cold.webpkr(CHECK);
  t.deepEqual([status, connections], [0, 0]);
  t.regex(stdout, /Own tried to use the network/);
});

test('a plugin that checks in a Node process of its own finds its errors', async (t) => {
  const checking = plugin(text`
    hooks.afterCompile.tapAsync('Own', ({ errors }, done) => {
      const child = require('child_process').fork('./checker.js')
      child.on('message', (text) => { errors.push(new Error(text)); child.disconnect(); done() })
    })`);
  const app = appWith(t, checking, { 'checker.js': "process.send('A type is wrong')" }).cold;
  t.like(await agreed(t, app, build), [{ severity: 'error', reported: 'A type is wrong' }]);
});

test('a config that webpack refuses while it fills in defaults is an error, at the line of the cause', async (t) => {
  const app = appWith(t, '', { 'package.json': '{\n  "browserslist": ["ie", 11]\n}' });
  const { status, stdout } = await app.webpkr(['check']);
  t.regex(stdout, /refused-config\]\n +at package\.json:2/);
  t.deepEqual([status, (await build(app)).status !== 0], [1, true]);
});

for (const [how, fail] of Object.entries({ throws: 'throw error', reports: 'compilation.errors.push(error)' }))
  test(`a plugin that ${how} without a file that the minimizer makes gets that file`, async (t) => {
    const fields = `mode: 'production', plugins: [({ hooks }) => hooks.emit.tap('licenses', (compilation) => {
      const error = new Error('No licenses')
      if (!compilation.getAsset('main.js.LICENSE.txt')) ${fail}
    })]`;
    const withSource = (source) => appWith(t, fields, { 'src/index.js': source });
    t.deepEqual(await agreed(t, withSource('/*! MIT */ console.log(1)'), build), []);
    t.like(await agreed(t, withSource('console.log(1)'), build), [{ severity: 'error' }]);
  });

test('advice on sizes is shown only where the config asks for it', async (t) => {
  const files = { 'src/index.js': `console.log('${'a'.repeat(300_000)}')` };
  const fields = "mode: 'production', optimization: { minimize: false }";
  t.deepEqual(await appWith(t, fields, files).ask(CHECK), []);
  t.regex((await appWith(t, `${fields}, performance: {}`, files).ask(CHECK))[0].message, /size limit/);
});

test('a warning starts with its first sentence, and one that the config ignores is none', async (t) => {
  const [{ message }] = await appWith(t, 'mode: undefined').ask(CHECK);
  t.regex(message, /^The 'mode' option has not been set/);
  t.deepEqual(await appWith(t, 'mode: undefined, ignoreWarnings: [/mode/]').ask(CHECK), []);
});

test('an exit status that a plugin sets fails the check, as it fails the build', async (t) => {
  const fields = plugin("hooks.emit.tap('Own', () => { process.exitCode = 1 })");
  const app = project(t, { ...APP, 'webpack.config.js': configWith(fields) }).cold;
  t.deepEqual([(await app.webpkr(CHECK)).status, (await app.webpack()).status], [1, 1]);
});

for (const mode of ['none', 'production'])
  test(`an error that a plugin reports only once in a process counts, and is blamed on no value, in mode ${mode}`, async (t) => {
    const once = "if (!globalThis.told) errors.push(new Error('No licence')); globalThis.told = true";
    const fields = `mode: '${mode}', devtool: false, ${plugin(`hooks.emit.tap('Own', ({ errors }) => { ${once} })`)}`;
    const app = appWith(t, fields);
    t.deepEqual(
      (await agreed(t, app.cold, () => build(app))).map(({ message, path }) => [message, path]),
      [['No licence.', '']],
    );
  });

const SURVIVED = {
  'the config handles': ["name: (process.on('unhandledRejection', () => {}), 'app')", "throw new Error('oops')"],
  'comes of a held-back process': ["name: 'app'", "JSON.parse(require('child_process').execSync('expr 1'))"],
};
for (const [kind, [field, code]] of Object.entries(SURVIVED))
  test(`a rejection that ${kind} is no error`, async (t) => {
    const fields = `${field}, ${plugin(`hooks.emit.tap('Own', async () => { ${code} })`)}`;
    t.deepEqual(await agreed(t, appWith(t, fields).cold, build), []);
  });

test("a tool's own rejection is no error of the build", async (t) => {
  const tool = text`
    setInterval(() => { if (globalThis.release) { Promise.reject(new Error('oops')); setTimeout(globalThis.release) } }, 20)
    require('webpack')(require('./webpack.config.js'), () => {})`;
  const waiting = plugin("hooks.emit.tapPromise('Own', () => new Promise((done) => (globalThis.release = done)))");
  t.deepEqual(await appWith(t, waiting, { 'tool.js': tool }).ask([...CHECK, '--', './tool.js']), []);
});
