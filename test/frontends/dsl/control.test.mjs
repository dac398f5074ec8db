import test from 'ava';
import webpkr from 'webpkr';
import * as dsl from 'webpkr/dsl';
import { logOf } from 'webpkr/log';
import { project, require, text } from '../../support/project.mjs';
import { configOf } from '../../support/script.mjs';

test('doFirst and doLast nest, and ties keep script order', (t) => {
  const config = configOf(() => {
    doLast(() => (entry('e'), doFirst(() => entry('d')), doLast(() => entry('g')), entry('f')));
    entry('c');
    doFirst(() => (entry('b'), doFirst(() => entry('a'))));
  });
  t.is(config.entry.join(''), 'abcdefg');
  t.deepEqual(logOf(config)[3].priority, ['last', 'first']);
});

test('for single values, doFirst is a default and doLast forces', (t) => {
  const config = configOf(() =>
    output(
      () => (doLast(() => filename('forced')), filename('a'), publicPath('/'), doFirst(() => publicPath('default'))),
    ),
  );
  t.deepEqual(config.output, { filename: 'forced', publicPath: '/' });
});

test("inside a rule, priorities order the rule's own parts", (t) => {
  const config = configOf(() => module$(() => (rule({ use: ['x'] }), rule(() => (use('b'), doFirst(() => use('a')))))));
  t.deepEqual(config.module.rules, [{ use: ['x'] }, { use: ['a', 'b'] }]);
});

test('a skipped closure does not run, and leaves an entry that says why', (t) => {
  const script = () => {
    development(() => t.fail());
    production(() => entry('a'));
    environments(['Production', 'staging'], () => entry('b'));
    notEnvironments('production', () => t.fail());
    when(0, () => t.fail());
    when('yes', () => globalThis.qa(() => t.fail()));
  };
  const config = configOf(script, { env: ' PRODUCTION ', environments: ['qa'] });
  t.deepEqual(config, { entry: ['a', 'b'] });
  t.deepEqual(
    logOf(config).map((each) => [each.block, each.via, each.skipped]),
    [
      ['development', [], 'the environment is production'],
      ['entry', ['production'], undefined],
      ['entry', ['environments(Production, staging)'], undefined],
      ['notEnvironments', [], 'the environment is production'],
      ['when', [], 'the condition is 0'],
      ['qa', ['when'], 'the environment is production'],
    ],
  );
  t.deepEqual(logOf(config)[0].spec, {});
});

test('the globals and the context are there while the script runs', (t) => {
  const args = { analyze: true };
  const seen = [];
  const script = (given) => {
    ext.count = (ext.count ?? 0) + 1;
    seen.push({ given, projectDir, buildDir, srcDirs, count: ext.count, args: cliArgs(), own: globalThis.own });
  };
  const make = webpkr(script, { projectDir: '/project', srcDirs: { js: 'lib' }, blocks: { own: 1 } });
  make(args, { mode: 'development' });
  make();
  const dirs = { projectDir: '/project', buildDir: '/project/build' };
  t.deepEqual(seen[0], {
    given: { ...dirs, env: 'development', mode: 'development', cliArgs: args, framework: {} },
    ...dirs,
    srcDirs: { js: 'lib', css: 'css' },
    count: 1,
    args,
    own: 1,
  });
  t.is(seen[0].given.cliArgs, args);
  t.like(seen[1], { count: 1, args: {} });
});

test('a buildDir that was passed is output.path, unless the script sets one', (t) => {
  t.deepEqual(
    configOf(() => {}, { buildDir: 'out' }),
    { output: { path: '/project/out' } },
  );
  t.deepEqual(
    configOf(() => doFirst(() => output({ path: 'own' })), { buildDir: 'out' }),
    { output: { path: '/project/own' } },
  );
});

test('globalThis is exactly as it was, also after a throw', (t) => {
  globalThis.mode = 'mine';
  t.teardown(() => delete globalThis.mode);
  configOf(() => performance.now());
  // Some of Node's globals load on the first look at them, and add others.
  Object.getOwnPropertyDescriptors(globalThis);
  const before = Object.getOwnPropertyDescriptors(globalThis);
  configOf(() => mode('none'), { blocks: { own: 1, mode: dsl.mode }, environments: ['qa'] });
  t.throws(() => configOf(() => output(() => JSON.parse('{'))), { instanceOf: SyntaxError });
  t.deepEqual(Reflect.ownKeys(globalThis), Reflect.ownKeys(before));
  for (const key of Reflect.ownKeys(before)) t.deepEqual(Object.getOwnPropertyDescriptor(globalThis, key), before[key]);
  t.deepEqual(
    configOf(() => bail(true)),
    { bail: true },
  );
});

test('a package that a script requires sees the world that it expects', async (t) => {
  const app = project(t, {
    'node_modules/curious/index.js': text`
      module.exports = [
        typeof performance,
        typeof performance.now(),
        typeof document,
        typeof window,
        typeof define,
        typeof version,
      ]`,
  });
  const code =
    "require('webpkr')(() => console.log(JSON.stringify([...require('curious'), typeof performance.now()])))()";
  t.deepEqual(await app.json(code), ['object', 'number', ...Array(4).fill('undefined'), 'number']);
});

test('Sass, which calls a global `version` if there is one, works in one evaluation after another', async (t) => {
  const code = `const make = require('webpkr')(() => name(require('sass').compileString('a { b { c: d } }', { style: 'compressed' }).css));
    console.log(JSON.stringify([make().name, make().name]))`;
  t.deepEqual(await project(t).json(code), ['a b{c:d}', 'a b{c:d}']);
});

test('evaluations nest', (t) => {
  const config = configOf(() => {
    output(() => {
      filename(configOf(() => name(projectDir), { projectDir: '/inner' }).name);
      publicPath(projectDir);
    });
  });
  t.deepEqual(config, { output: { filename: '/inner', publicPath: '/project' } });
});

test('require and import reach the same blocks as the globals', (t) => {
  configOf(() => t.true(dsl.entry === entry && require('webpkr/dsl').module$ === module$));
  t.is(require('webpkr').default, webpkr);
});

test('DEBUG=webpkr prints the log to stderr at each evaluation', async (t) => {
  const app = project(t, {
    'a.js': text`
      const make = require('webpkr')(() => {
        doLast(() => mode('none'));
      });
      make();
      make();`,
  });
  const { stdout, stderr } = await app.node(['a.js'], { env: { DEBUG: 'other,webpkr' } });
  t.deepEqual([stdout, stderr], ['', "#1   last   a.js:2   mode   mode $set 'none'\n".repeat(2)]);
  t.is((await app.node(['a.js'], { env: { DEBUG: 'webpkr-other' } })).all, '');
});
