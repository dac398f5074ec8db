import assert from 'node:assert/strict';
import test from 'ava';
import fc from 'fast-check';
import webpack from 'webpack';
import { diff, explain, logOf, parseLog, reduce, serializeLog, snapshotOf } from 'webpkr/log';
import { forAnyConfig, frontEnds } from '../../support/any-front-end.mjs';
import { project, require, text } from '../../support/project.mjs';
import { configOf, seeded } from '../../support/script.mjs';

function* pathsIn(value, path = []) {
  yield path;
  if (Array.isArray(value) || value?.constructor === Object)
    for (const [key, part] of Object.entries(value)) yield* pathsIn(part, [...path, key]);
}

const linesAt = (log, path) => explain(log, path).writes.map(({ entry }) => [entry.block, entry.source?.line]);

for (const [name, makers] of Object.entries(frontEnds())) {
  test(`a saved log has the same values and the same lines as the live one, and saves as itself: ${name}`, (t) => {
    const agrees = (config) => {
      const live = logOf(config);
      const saved = serializeLog(live);
      const log = parseLog(saved);
      assert.deepEqual(diff(live, log), []);
      for (const path of pathsIn(config)) assert.deepEqual(linesAt(log, path), linesAt(live, path), String(path));
      assert.equal(serializeLog(log), saved);
    };
    t.notThrows(() => fc.assert(forAnyConfig(makers, agrees), { ...seeded(25), maxSkipsPerRun: 1 }));
  });
}

for (const [name, makers] of Object.entries(frontEnds())) {
  test(`a saved log replays without the user's functions and commands: ${name}`, (t) => {
    const replays = (config) => {
      const replayed = reduce(parseLog(serializeLog(logOf(config))), { require });
      assert.equal(JSON.stringify(replayed), JSON.stringify(reduce(logOf(config))));
    };
    t.notThrows(() => fc.assert(forAnyConfig(makers, replays), { ...seeded(25), maxSkipsPerRun: 1 }));
  });
}

test("the command answers from a saved log with a block's own command", async (t) => {
  const app = project(t, {
    'webpkr.js': text`
      const commands = { $without: (unwanted, list) => list.filter((item) => item !== unwanted) }
      resolve({ extensions: ['.js', '.coffee'] })
      block('less', () => spec({ resolve: { extensions: { $without: '.coffee' } } }), { commands })()`,
  });
  app.write({ 'log.json': (await app.webpkr(['log', '--json'])).stdout });
  for (const question of [['print'], ['explain', 'resolve.extensions']])
    t.deepEqual(await app.webpkr([...question, '--log', 'log.json']), await app.webpkr(question));
  t.is((await app.webpkr(['diff', 'log.json', 'production'])).all, 'No differences.\n');
});

test('what a function changes inside a plugin keeps its line, and is never replayed without it', (t) => {
  const config = configOf(() => {
    extend(configOf(() => plugin(webpack.ProvidePlugin, { $: 'jquery' })));
    spec(({ plugins }) => void (plugins[0].definitions = { $: 'zepto' }));
  });
  const log = parseLog(serializeLog(logOf(config)));
  t.deepEqual(linesAt(log, 'plugins[0].definitions.$'), linesAt(logOf(config), 'plugins[0].definitions.$'));
  t.deepEqual(reduce(log, { require }).plugins[0].definitions, { $: 'zepto' });
  t.regex(snapshotOf(config), /zepto/);
});

test('a spec that leads into a constructed plugin is saved with the plugin that it made', (t) => {
  const config = configOf(() => {
    plugin(new webpack.ProvidePlugin({ $: 'jquery' }));
    spec({ plugins: { 0: { definitions: { $: { $set: 'zepto' } } } } });
  });
  t.is(explain(parseLog(serializeLog(logOf(config))), 'plugins[0].definitions.$').value, 'zepto');
});
