import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import test from 'ava';
import fc from 'fast-check';
import { explain, logOf, parseLog, reduce, serializeLog } from 'webpkr/log';
import { project, text } from '../../support/project.mjs';
import { configOf, seeded } from '../../support/script.mjs';

const saved = readFileSync(new URL('../../fixtures/log-version-1.json', import.meta.url), 'utf8');
const again = (log) => parseLog(serializeLog(log));

test('a version 1 log opens whole, and replays', (t) => {
  const log = parseLog(saved);
  t.is(serializeLog(log), saved);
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
  const log = parseLog(text);
  t.is(serializeLog(log), text);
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
  t.is(JSON.parse(first.stdout).version, 1);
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
  t.throws(() => explain(again(logOf(configOf(() => spec(() => {})))), 'mode'), { message: /cannot replay/ });
});

test("a saved log with a command of the user's replays when it is given that command", (t) => {
  const commands = { $twice: (_, current) => current * 2 };
  const log = again(logOf(configOf(() => (parallelism(2), spec({ parallelism: { $twice: true } })), { commands })));
  t.throws(() => reduce(log), { message: /\$twice at parallelism is not a command/ });
  t.deepEqual(reduce(log, { commands }), { parallelism: 4 });
});

test("a log opens with a byte-order mark, and as PowerShell's > saves it", (t) => {
  const crlf = `\uFEFF${saved.replaceAll('\n', '\r\n')}`;
  const utf16 = Buffer.from(crlf, 'utf16le');
  for (const form of [crlf, Buffer.from(crlf), utf16, Buffer.from(utf16).swap16(), utf16.subarray(2)])
    t.is(serializeLog(parseLog(form)), saved);
  t.is(serializeLog(parseLog(utf16.toString())), saved);
  const reformatted = crlf.replace('\\u00e9', 'é');
  t.is(serializeLog(parseLog(Buffer.from(reformatted, 'utf16le'))), saved);
  t.throws(() => parseLog(Buffer.from(reformatted, 'utf16le').toString()), {
    message: /is UTF-16, and was read as UTF-8/,
  });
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
    [saved.replace('"version":1', '"version":2'), /version 2, from a newer webpkr/],
    [saved.replace('"priority":[]', '"priority":3'), /Entry #\d of the saved log is damaged: its priority is 3/],
    [saved.replace('"regexp"', '"code"'), /unknown kind "code"/],
  ];
  for (const [text, message] of causes) t.throws(() => parseLog(text), { name: 'WebpkrError', message });
});

test('a version 1 log with a hook, its edits and traced lines opens whole', (t) => {
  const text = readFileSync(new URL('../../fixtures/log-version-1-hook.json', import.meta.url), 'utf8');
  const log = parseLog(text);
  t.is(serializeLog(log), text);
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
