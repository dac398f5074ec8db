import assert from 'node:assert/strict';
import test from 'ava';
import fc from 'fast-check';
import webpkr, { hook, WebpkrError } from 'webpkr';
import { logOf, reduce } from 'webpkr/log';
import { project, text } from '../../support/project.mjs';
import { seeded } from '../../support/script.mjs';

function withNodeEnv(value, work) {
  if (value !== undefined) process.env.NODE_ENV = value;
  try {
    return work();
  } finally {
    delete process.env.NODE_ENV;
  }
}

function made({ option, NODE_ENV, flags, argv, own }, script = () => name(`${current().env} in ${current().mode}`)) {
  const whole = () => {
    script();
    mode(own);
  };
  return withNodeEnv(NODE_ENV, () =>
    webpkr(whole, { env: option, environments: ['qa'], validate: false })(flags, argv),
  );
}

const ORDER = [
  [{ option: ' QA ', NODE_ENV: 'staging', argv: { mode: 'development' } }, 'qa in development'],
  [{ NODE_ENV: 'staging', argv: { mode: 'production' } }, 'staging in production'],
  [{ NODE_ENV: 'production', argv: { mode: 'development' } }, 'development in development'],
  [{ NODE_ENV: 'test', argv: { mode: 'production' } }, 'production in production'],
  [{ NODE_ENV: 'test', flags: { development: true } }, 'test in production'],
  [{ NODE_ENV: 'production ', own: 'development' }, 'production in development'],
  [{ NODE_ENV: 'development' }, 'development in development'],
  [{ NODE_ENV: '', flags: { development: true } }, 'development in development'],
  [{ flags: { production: true }, own: 'none' }, 'production in none'],
  [{ flags: { qa: true, analyze: true }, own: 'development' }, 'qa in development'],
  [{ flags: { development: 'yes', analyze: true } }, 'production in production'],
  [{ own: 'development' }, 'development in development'],
  [{ own: 'none' }, 'undefined in none'],
  [{ argv: { mode: 'none' }, own: 'development' }, 'undefined in none'],
  [{}, 'production in production'],
];

test('the environment is the first that is given, and else follows the mode', (t) => {
  for (const [given, expected] of ORDER) t.is(made(given).name, expected, JSON.stringify(given));
});

test('with no name of its own for the environment, a script is told the mode that webpack builds in', (t) => {
  const modes = fc.constantFrom(undefined, 'development', 'production', 'none');
  const agrees = (forced, own, flag) => {
    const config = made({ argv: { mode: forced }, own, flags: flag && !own && !forced ? { [flag]: true } : {} });
    const built = forced ?? config.mode ?? 'production';
    assert.equal(config.name, `${built === 'none' ? undefined : built} in ${built}`);
    assert.deepEqual(reduce(logOf(config)), config);
  };
  const flags = fc.constantFrom(undefined, 'development', 'production');
  t.notThrows(() => fc.assert(fc.property(modes, modes, flags, agrees), seeded()));
});

test('only a script that asks about what is not known yet runs again', (t) => {
  const runsOf = (given, script) => {
    let runs = 0;
    made(given, () => {
      runs++;
      script();
    });
    return runs;
  };
  const asking = () => production(() => bail(true));
  t.deepEqual(
    [
      runsOf({}, () => name(current().projectDir)),
      runsOf({ argv: { mode: 'production' } }, asking),
      runsOf({ own: 'none' }, asking),
      runsOf({}, asking),
      runsOf({ own: 'development' }, asking),
    ],
    [1, 1, 1, 2, 2],
  );
});

test('a script that fails without an environment still gets the right one', (t) => {
  const editing = () => {
    environments(['development', 'production'], () => module$({ rules: [{ use: current().env }] }));
    edit({ loader: /./ }, () => options({ a: 1 }));
  };
  t.is(made({ own: 'development' }, editing).module.rules[0].use.loader, 'development');
  t.is(made({ own: 'development' }, () => name(current().env.toUpperCase())).name, 'DEVELOPMENT');
  t.throws(() => made({}, () => production(() => JSON.parse('{'))), { instanceOf: SyntaxError });
});

test('a script may pass its environment on in NODE_ENV', (t) => {
  const script = () => {
    process.env.NODE_ENV ??= current().env;
    name(`${current().env} ${process.env.NODE_ENV}`);
  };
  t.is(made({}, script).name, 'production production');
  t.is(made({ own: 'development' }, script).name, 'development development');
});

test('the run that learns the mode leaves no variable, except from a package that loads once', async (t) => {
  const app = project(t, {
    'node_modules/loads-once/index.js': "process.env.FROM_PACKAGE = 'kept'",
    'node_modules/asks/index.js': "require('loads-once'); process.env.ASKED ??= require('webpkr/dsl').current().env",
    'webpack.config.js': "process.env.GIVEN = 'given'; module.exports = require('webpkr')()",
    'webpkr.js': text`
      process.env.API ??= current().env === 'production' ? 'live' : 'local'
      process.env.NODE_ENV ??= current().mode
      if (!current().env) delete process.env.GIVEN
      require('asks')
      mode(cliArgs().own)
      define('SEEN', JSON.stringify(['API', 'NODE_ENV', 'GIVEN', 'FROM_PACKAGE', 'ASKED'].map((name) => process.env[name]).join(' ')))`,
    'src/index.js': 'console.log(SEEN)',
  });
  await app.build();
  t.is(await app.output(), 'live production given kept production');
  await app.build(['--env', 'own=development']);
  t.is(await app.output(), 'local development given kept development');
});

test('what is read after the script has ended is the final answer', (t) => {
  const config = made({ own: 'development' }, () => {
    const context = current();
    output(() => filename(() => `${context.env}.js`));
  });
  t.is(config.output.filename(), 'development.js');
});

test("a spec's function may ask, also when the log is replayed", (t) => {
  const config = made({ own: 'development' }, () => spec({ name: () => current().env }));
  t.deepEqual([config.name, reduce(logOf(config)).name], ['development', 'development']);
});

test('where the environment cannot be known, that is an error', (t) => {
  const fails = (given, script, message) => t.throws(() => made(given, script), { instanceOf: WebpkrError, message });
  const contrary = () => mode(current().env === 'development' ? 'production' : 'development');
  fails({}, contrary, /in a build for production the script sets the mode development\.\n {2}at test/);
  fails({ flags: { development: true, qa: true } }, () => {}, /--env development and --env qa/);
  const extending = () => {
    extends$('./base.js');
    production(() => bail(true));
  };
  fails({}, extending, /may come from another config/);
  fails({ flags: { development: true } }, extending, /may come from another config/);
  fails({ NODE_ENV: 'staging', argv: { merge: true }, own: 'none' }, undefined, /may come from another config/);
  t.true(made({ NODE_ENV: 'production' }, extending).bail);
  t.false('mode' in made({ flags: { development: true } }, () => extends$('./base.js')));
  t.truthy(made({}, () => [extends$('./base.js'), blocks([])]));
  t.true(made({ own: 'production' }, extending).bail);
});

test("in a hook, the framework's mode counts as --mode does", (t) => {
  const envOf = (NODE_ENV, config) => withNodeEnv(NODE_ENV, () => hook(({ env }) => name(String(env)))(config).name);
  t.is(envOf('development', { mode: 'production' }), 'production');
  t.is(envOf('staging', { mode: 'production' }), 'staging');
  t.is(envOf('development', { mode: 'none' }), 'development');
  t.is(envOf(undefined, { mode: 'none' }), 'undefined');
  t.is(envOf(undefined, {}), 'production');
});

test('a package that asks as it loads is asked again for each environment', async (t) => {
  const app = project(t, { 'node_modules/asks/index.js': "module.exports = require('webpkr/dsl').current().env" });
  const names = await app.json(text`
    const make = require('webpkr')(() => name(require('asks')))
    console.log(JSON.stringify([make(), make({}, { mode: 'development' })].map((config) => config.name)))`);
  t.deepEqual(names, ['production', 'development']);
});

test('log says which environment was active, and why', async (t) => {
  const app = project(t, { 'webpkr.js': 'bail(true)' });
  const said = async (...flags) => (await app.webpkr(['log', ...flags])).stdout.trim().split('\n').at(-1);
  t.is(await said(), 'The environment is production, because the mode is production by default.');
  t.is(await said('--mode', 'development'), 'The environment is development, because --mode is development.');
  t.is(await said('--env', 'staging'), 'The environment is staging, because of the flag --env staging.');
  t.is(await said('--mode', 'none'), 'No environment is active, because --mode is none.');
});
