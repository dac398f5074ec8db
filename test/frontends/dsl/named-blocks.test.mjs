import assert from 'node:assert/strict';
import { cpSync, symlinkSync } from 'node:fs';
import { join, resolve as resolvePath } from 'node:path';
import test from 'ava';
import fc from 'fast-check';
import { WebpkrError } from 'webpkr';
import { block, test as test_ } from 'webpkr/dsl';
import { logOf, parseLog, reduce, serializeLog } from 'webpkr/log';
import { project, require, root, text, USUAL_CONFIG } from '../../support/project.mjs';
import { configOf, lineAt, seeded } from '../../support/script.mjs';

const definitionOf = ({ definedAt }) => lineAt({ source: definedAt });

test("a named block's entries have its name, the line that called it, and their own line", (t) => {
  const inner = block('inner', () => {
    bail(true);
  });
  const outer = block('outer', (value) => {
    inner();
    module$(() => {
      rule(() => {
        use(value);
      });
    });
    return 'result';
  });
  const log = logOf(
    configOf(() => {
      t.is(outer('a'), 'result');
      name('own');
    }),
  );
  for (const [first, second, own] of [log, parseLog(serializeLog(log))]) {
    const entries = [first, second, second.children[0]];
    t.deepEqual([first.via, second.via], [['outer', 'inner'], ['outer']]);
    t.deepEqual(entries.map(lineAt), Array(3).fill("t.is(outer('a'), 'result');"));
    t.deepEqual(entries.map(definitionOf), ['bail(true);', 'rule(() => {', 'use(value);']);
    t.false('definedAt' in own);
  }
});

test('each block has its own commands, in a rule and in an edit too, and in a replay', (t) => {
  const withSuffix = (suffix) =>
    block('suffix', (key) => spec({ [key]: { $suffix: true } }), { commands: { $suffix: (_, text) => text + suffix } });
  const [one, two] = [withSuffix('1'), withSuffix('2')];
  const config = configOf(
    () => {
      name('a');
      one('name');
      two('name');
      spec({ name: { $suffix: true } });
      module$(() => rule({ test: /a/, layer: 'b' }, () => one('layer')));
      edit({ rule: /a/ }, () => {
        two('layer');
        spec({ layer: { $suffix: true } });
      });
    },
    { commands: { $suffix: (_, text) => `${text}!` } },
  );
  t.deepEqual(config, { name: 'a12!', module: { rules: [{ test: /a/, layer: 'b12!' }] } });
  t.deepEqual(reduce(logOf(config)), config);
  const outside = () => {
    one('name');
    spec({ name: { $suffix: true } });
  };
  t.throws(() => configOf(outside), { instanceOf: WebpkrError, message: /\$suffix at name is not a command/ });
});

test('a disabled block stays in the log, skipped, with the line that disabled it', (t) => {
  const forced = block('forced', () => doLast(() => devtool('eval')));
  const config = configOf(
    () => {
      devtool(false);
      forced();
      disable('forced');
    },
    { projectDir: root },
  );
  const { spec, via, skipped } = logOf(config)[1];
  t.deepEqual([config, spec, via], [{ devtool: false }, {}, ['forced']]);
  const [, file, line] = /^forced is disabled at (.*):(\d+)$/.exec(skipped);
  t.is(lineAt({ source: { file: join(root, file), line } }), "disable('forced');");
});

test('a block that is disabled disables no other, and one that this environment does not call may be disabled', (t) => {
  const maps = block('maps', () => devtool('eval'));
  const lean = block('lean', () => disable('maps'));
  const script = (more) => () => {
    more();
    maps();
    lean();
  };
  t.deepEqual(configOf(script(() => {})), {});
  t.deepEqual(configOf(script(() => disable('lean'))), { devtool: 'eval' });
  t.deepEqual(
    configOf(() => {
      staging(() => maps());
      disable('maps');
    }),
    {},
  );
});

test('the order in which blocks disable each other does not matter', (t) => {
  const calls = [
    block('first', () => disable('second')),
    block('second', () => disable('third')),
    block('third', () => bail(true)),
  ];
  for (const order of [calls, calls.toReversed()])
    t.deepEqual(
      configOf(() => order.forEach((call) => call())),
      { bail: true },
    );
});

test('blocks that disable each other are an error, until the script disables one', (t) => {
  const rival = (own, other) =>
    block(own, () => {
      entry(`./${own}.js`);
      disable(other);
    });
  const all = (...calls) => configOf(() => calls.forEach((call) => call()));
  const pair = [rival('a', 'b'), rival('b', 'a')];
  const message = /disable each other[^]*\.mjs:\d+ disables b\.\n.*\.mjs:\d+ disables a\./;
  t.throws(() => all(...pair), { instanceOf: WebpkrError, message });
  t.throws(() => all(rival('a', 'b'), rival('b', 'c'), rival('c', 'a')), { message: /disable each other/ });
  t.deepEqual(all(...pair, () => disable('a')).entry, all(() => entry('./b.js')).entry);
  t.deepEqual(all(rival('a', 'a')), {});
});

/** Each calls `part` around some of its blocks. */
const STEPS = [
  (part) => part(() => entry('./a.js')),
  (part) => part(() => doLast(() => name('last'))),
  (part) => part(() => define('A', '1')),
  (part) => part(() => module$(() => rule({ test: /b/ }))),
  (part) => module$(() => rule({ test: /c/ }, () => part(() => use('c')))),
  (part) => edit({ rule: /a/ }, () => part(() => use('d'))),
  (part) => edit({ rule: /a/ }, () => widen(() => part(() => test_(/e/)))),
  (part) => after({ loader: 'a' }, () => part(() => use('f'))),
  (part) => swap({ loader: 'b', optional: true }, () => part(() => use('g'))),
  (part) => part(() => remove({ loader: 'b', optional: true })),
  (part) => prepend(() => part(() => resolve({ extensions: ['.a'], alias: { a: '/a' } }))),
  (part) =>
    replace(() => {
      part(() => entry('./b.js'));
      entry('./c.js');
    }),
];

test('to disable a block, before or after its calls, gives the config of never calling it', (t) => {
  const part = block('part', (body) => body());
  const kept = block('kept', (body) => body());
  const holds = (steps, position) => {
    const script = (forPart, disables) => () => {
      module$(() => rule({ test: /a/, use: ['a', 'b'] }));
      steps.forEach(([step, isPart], index) => {
        if (index === position % steps.length) disables();
        STEPS[step](isPart ? forPart : kept);
      });
    };
    const config = configOf(script(part, () => disable('part')));
    assert.deepEqual(
      config,
      configOf(
        script(
          () => {},
          () => {},
        ),
      ),
    );
    assert.deepEqual(reduce(logOf(config)), config);
  };
  const steps = fc.array(fc.tuple(fc.nat(STEPS.length - 1), fc.boolean()), { minLength: 1 });
  t.notThrows(() => fc.assert(fc.property(steps, fc.nat(), holds), seeded()));
});

const PRESET = text`
  const { block, current, devtool, disable, mode, name, plugin, production, spec } = require('webpkr/dsl')
  exports.maps = block('acme.maps', (kind) => {
    production(() => devtool(kind))
  })
  exports.named = block('acme.name', () => {
    name(current().env)
    spec({ name: { $shout: true } })
    plugin('its-own-plugin')
  }, { commands: { $shout: (_, text) => text.toUpperCase() } })`;

/** An app with that preset, which has a plugin that the app has not. */
function appWith(t, folder, script) {
  const app = project(t, {
    [`${folder}/package.json`]: '{ "name": "@acme/preset" }',
    [`${folder}/index.js`]: PRESET,
    [`${folder}/node_modules/its-own-plugin/index.js`]: 'module.exports = class Own { apply() {} }',
    'node_modules/@acme/.keep': '',
    'webpack.config.js': USUAL_CONFIG,
    'webpkr.js': `const acme = require('@acme/preset')\n${script}`,
  });
  if (!folder.startsWith('node_modules'))
    symlinkSync(app.path(folder), app.path('node_modules/@acme/preset'), 'junction');
  return app;
}

for (const [how, folder] of [
  ['installed', 'node_modules/@acme/preset'],
  ['linked', 'packages/preset'],
]) {
  test(`the commands and errors show both lines of a package that is ${how}`, async (t) => {
    const app = appWith(t, folder, "acme.maps('source-map')");
    const both = '@acme/preset/index.js:3, from webpkr.js:2';
    app.write({ 'log.json': (await app.webpkr(['log', '--json'])).stdout });
    for (const args of ['log', 'log --log log.json', 'explain devtool', 'diff development production']) {
      const { all } = await app.webpkr(args.split(' '));
      t.true(all.includes(both), all);
    }
    app.write({ 'webpkr.js': "\nrequire('@acme/preset').maps(1)" });
    const lines = /\n {2}at webpkr\.js:2 .*\n {2}defined at @acme\/preset\/index\.js:3 +production\(/;
    for (const { all } of [await app.webpack(), await app.webpkr(['check'])]) t.regex(all, lines);
  });
}

test('a package with its own copy of webpkr works as one that shares it', async (t) => {
  const app = appWith(t, 'node_modules/@acme/preset', "acme.maps('eval')\nacme.named()\ndisable('acme.maps')");
  const shared = (await app.cold.webpkr(['log'])).all;
  t.regex(shared, /index\.js:3, from webpkr\.js:2 .*acme\.maps is disabled at webpkr\.js:4[^]*'production'/);
  const copy = app.path('node_modules/@acme/preset/node_modules/webpkr');
  for (const name of ['dist', 'package.json']) cpSync(join(root, name), join(copy, name), { recursive: true });
  t.is((await app.cold.webpkr(['log'])).all, shared);
  t.is((await app.cold.webpkr(['print', 'name'])).all, "'PRODUCTION'\n");

  for (const [mistake, words] of [
    ['dsl.outptu({})', /Did you mean output\(\)/],
    ['dsl.name(`${dsl.env}`)', /env is used as a value/],
    ['dsl.bail(dsl.env.analyze)', /env is used as a value/],
    ['dsl.when(dsl.production, () => {})', /production is used as a value/],
  ]) {
    app.write({
      'node_modules/@acme/preset/index.js': `const dsl = require('webpkr/dsl')\nexports.maps = dsl.block('a', () => ${mistake})`,
    });
    const { all } = await app.cold.node(['-e', "require('webpkr')()()"]);
    t.regex(all, words);
    t.regex(all, /at webpkr\.js:2 .*\n {2}defined at @acme\/preset\/index\.js:2 /);
  }

  // A newer copy has a block that this one lacks.
  const table = 'node_modules/@acme/preset/node_modules/webpkr/dist/webpack/options/index.js';
  app.write({
    [table]: app.read(table).replace('new Set(["JSONParse"', 'new Set(["newer","JSONParse"'),
    'node_modules/@acme/preset/index.js': "require('webpkr/dsl').newer(1)",
  });
  const { all } = await app.cold.webpack();
  t.true(all.includes(`newer() is a block of the webpkr in ${copy}, but not of the one in ${resolvePath(root)},`), all);
});

test('where the other copy is of version 1, which hands no call over, the error names both', async (t) => {
  const app = appWith(t, 'node_modules/@acme/preset', "acme.maps('eval')");
  const copy = 'node_modules/@acme/preset/node_modules/webpkr';
  cpSync(join(root, 'dist'), app.path(copy, 'dist'), { recursive: true });
  const file = `${copy}/dist/frontends/dsl/index.js`;
  app.write({
    [`${copy}/package.json`]: JSON.stringify({ ...require('./package.json'), version: '1.0.0' }),
    [file]: app.read(file).replace("Symbol.for('webpkr')", 'Symbol()'),
  });
  const { all } = await app.cold.webpack();
  t.true(all.includes(`${app.path(copy)} is version 1, which cannot work with the one in ${resolvePath(root)}.`), all);
});
