import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import test from 'ava';
import fc from 'fast-check';
import { explain, logOf, parseLog, reduce, serializeLog } from 'webpkr/log';
import { project, require, text } from '../../support/project.mjs';
import { configOf, seeded } from '../../support/script.mjs';

const saved = readFileSync(new URL('../../fixtures/log-version-1.json', import.meta.url), 'utf8');
const again = (log) => parseLog(serializeLog(log), { projectDir: '/project' });

/** A log of version 1 has lost nothing if it is saved as the same JSON, beside the effects that are worked out. */
function opensWhole(t, text) {
  const log = parseLog(text);
  const { entries } = JSON.parse(serializeLog(log), (key, value) => (key === 'effect' ? undefined : value));
  t.deepEqual(entries, JSON.parse(text).entries);
  return log;
}

test('a version 2 log opens whole in another project, answers and replays', (t) => {
  const text = readFileSync(new URL('../../fixtures/log-version-2.json', import.meta.url), 'utf8');
  const app = project(t);
  const log = parseLog(text, { projectDir: app.dir });
  t.is(serializeLog(log), text);
  t.like(explain(log, 'module.rules[0].use[0].options').writes, [
    { entry: { source: { file: app.path('webpkr.js'), line: 8 } } },
  ]);
  const secret = log.findIndex(({ source }) => source.line === 14);
  t.throws(() => reduce(log, { require }), { message: /holds a secret/ });
  const { plugins, loader, ...data } = reduce(log.toSpliced(secret, 2), { require });
  t.deepEqual(data, {
    entry: ['./café.js'],
    output: { path: app.path('dist'), publicPath: '<project>' },
    resolve: { extensions: ['.js'] },
    module: {
      rules: [
        {
          test: /\.css$/,
          use: [{ loader: 'style-loader', options: { esModule: false } }, require.resolve('css-loader')],
        },
      ],
    },
  });
  const { DefinePlugin, ProvidePlugin } = require('webpack');
  t.deepEqual(plugins, [new ProvidePlugin({ $: 'jquery' }), new DefinePlugin({ A: 1 })]);
  t.deepEqual(loader, { provider: plugins[0], sizes: new Map([['a', 1]]) });
});

test('a version 1 log opens whole, and replays', (t) => {
  const log = opensWhole(t, saved);
  const plain = log.findIndex((each) => each.block === 'define');
  const cyclic = {
    big: 10n,
    nothing: undefined,
    nan: NaN,
    when: new Date(0),
    set: new Set([1]),
    map: new Map([['a', 1]]),
    $webpkr: 'data',
  };
  cyclic.self = cyclic;
  t.deepEqual(reduce(log.slice(0, plain)), {
    mode: 'none',
    entry: { main: { import: ['./café.js'], runtime: 'r' } },
    loader: cyclic,
    module: {
      rules: [
        {
          test: /\.css$/i,
          exclude: [/a/, /b/],
          use: ['before', { loader: 'css-loader', options: { modules: true } }, 'after'],
        },
      ],
    },
  });
  t.deepEqual(
    explain(log, 'plugins[0].options.A').writes.map(({ entry, after }) => [entry.source.line, after]),
    [[17, '1']],
  );
});

test('a version 1 log with named blocks, a disabled one and a move opens whole, and replays', (t) => {
  const text = readFileSync(new URL('../../fixtures/log-version-1-blocks.json', import.meta.url), 'utf8');
  const log = opensWhole(t, text);
  t.like(log[0], { source: { line: 2 }, definedAt: { file: '/project/node_modules/@acme/preset/index.js', line: 2 } });
  t.deepEqual(reduce(log), {
    module: { rules: [{ test: /\.css$/, use: ['a-loader', 'b-loader'], resolve: { extensions: ['.css', '...'] } }] },
  });
});

test("a saved log whose user's command has the name of a built-in one replays with the user's", (t) => {
  const entries = [{ block: 'spec', spec: { name: { $hide: 'a' } }, priority: [], via: [] }];
  const log = parseLog(JSON.stringify({ format: 'webpkr-log', version: 1, entries }));
  t.deepEqual(reduce(log, { commands: { $hide: (given) => `own ${given}` } }), { name: 'own a' });
});

test('plain data survives saving', (t) => {
  const settings = {
    withBigInt: true,
    withDate: true,
    withMap: true,
    withSet: true,
    key: fc.constantFrom('a', '$webpkr', '__proto__', '$set', '1'),
  };
  const survives = (value) => {
    const config = configOf(() => spec({ loader: { $set: [value, /a\/b/gi] } }));
    assert.equal(serializeLog(again(logOf(config))), serializeLog(logOf(config)));
    // An invalid date is not equal to itself.
    if (!serializeLog(logOf(config)).includes('"date","value":null'))
      assert.deepEqual(reduce(again(logOf(config))), config);
  };
  t.notThrows(() => fc.assert(fc.property(fc.anything(settings), survives), seeded()));
});

test('the entries come back as they were', (t) => {
  const log = logOf(
    configOf(() => (doLast(() => when(true, () => module$(() => rule(() => use('a'))))), staging(() => {}))),
  );
  t.deepEqual(again(log), log);
});

test('the bytes are the same on each run', async (t) => {
  const app = project(t, {
    'webpkr.js': text`
      define('A', 1)
      plugin(new (require('html-webpack-plugin'))())
      spec(() => {})
      output({ filename: () => 'a' })`,
  });
  const [first, second] = await Promise.all([app.webpkr(['log', '--json']), app.webpkr(['log', '--json'])]);
  t.is(JSON.parse(first.stdout).version, 2);
  t.is(first.stdout, second.stdout);
});

test('functions and instances are described by name, and reduce names the entry that cannot replay', (t) => {
  const filename = () => t.fail();
  const log = again(logOf(configOf(() => (mode('none'), output({ filename })))));
  t.is(explain(log, 'output.filename').value.name, 'filename');
  t.throws(() => reduce(log), {
    name: 'WebpkrError',
    message: /^Entry #2 \(output\) cannot replay.*\[Function filename\][^]*saved-log\.test\.mjs:\d+/,
  });
});

test('a version 1 log with a function in a spec says that it cannot answer, and is saved again as it is', (t) => {
  const entries = [{ block: 'spec', spec: { $apply: { $webpkr: 'function', name: 'change' } }, priority: [], via: [] }];
  const log = opensWhole(t, JSON.stringify({ format: 'webpkr-log', version: 1, entries }));
  t.throws(() => explain(log, 'mode'), { message: /cannot replay.*\[Function change\]/ });
});

test("a log opens with a byte-order mark, and as PowerShell's > saves it", (t) => {
  const crlf = `\uFEFF${saved.replaceAll('\n', '\r\n')}`;
  const utf16 = Buffer.from(crlf, 'utf16le');
  for (const form of [crlf, Buffer.from(crlf), utf16, Buffer.from(utf16).swap16(), utf16.subarray(2)])
    t.deepEqual(parseLog(form), parseLog(saved));
  const reformatted = crlf.replace('\\u00e9', 'é');
  t.deepEqual(parseLog(Buffer.from(reformatted, 'utf16le')), parseLog(saved));
  for (const bytes of [utf16, utf16.subarray(2)])
    t.throws(() => parseLog(bytes.toString()), { message: /If it is UTF-16, pass its bytes/ });
  t.throws(() => parseLog(Buffer.from(reformatted.slice(1), 'latin1')), { message: /not UTF-8/ });
});

test('a log that cannot be read gets a message that names the cause', (t) => {
  const causes = [
    [saved.slice(0, -40), /is truncated/],
    [saved.slice(0, 9), /is truncated/],
    [saved.replace('"block":', '"block"'), /is damaged/],
    ['', /is empty/],
    ['> app@1.0.0 log\n{}', /not a webpkr log: it is not JSON, and starts with '> app/],
    ['{ "version": 1, "assets": [] }', /is JSON, but not a webpkr log/],
    [saved.replace('"version":1', '"version":3'), /version 3, from a newer webpkr/],
    [saved.replace('"priority":[]', '"priority":3'), /Entry #\d of the saved log is damaged: its priority is 3/],
    [saved.replace('"via"', '"effect":[1],"via"'), /Entry #1 of the saved log is damaged: its effect is/],
    [
      saved.replace('"name":"DefinePlugin"', '"from":{"export":[]}'),
      /Entry #\d+ .* names an export in an unknown form/,
    ],
    [saved.replace('"regexp"', '"code"'), /unknown kind "code"/],
  ];
  for (const [text, message] of causes) t.throws(() => parseLog(text), { name: 'WebpkrError', message });
});

test('a version 1 log with a hook, its edits and traced lines opens whole', (t) => {
  const text = readFileSync(new URL('../../fixtures/log-version-1-hook.json', import.meta.url), 'utf8');
  const log = opensWhole(t, text);
  t.deepEqual(explain(log, 'module.rules').value, [
    { test: [/\.js$/, /\.mjs$/], use: ['b-loader'], resourceQuery: /a/ },
  ]);
  t.deepEqual(explain(log, 'entry').value, { main: ['./first.js', './a.js'] });
  t.deepEqual(
    explain(log, 'devtool').writes.map(({ entry, after }) => [entry.source.line, after]),
    [
      [2, 'eval'],
      [8, false],
    ],
  );
});
