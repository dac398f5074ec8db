import test from 'ava';
import fc from 'fast-check';
import { explain } from 'webpkr/log';
import { linesOf, tracedLog } from '../../support/lines.mjs';
import { project, text } from '../../support/project.mjs';
import { seeded } from '../../support/script.mjs';

// Expressions as source text. Each `LEAF` gets a line of its own, and becomes the number of that line.
const key = fc.constantFrom('a', 'b', 'c');
const fill = (templates, ...parts) =>
  fc
    .tuple(fc.constantFrom(...templates), ...parts)
    .map(([template, ...texts]) => template.replace(/\$(\d)/g, (_, n) => texts[n]));
const { object } = fc.letrec((tie) => ({
  value: fc.oneof({ maxDepth: 3, withCrossShrink: true }, fc.constant('LEAF'), tie('object'), tie('list')),
  object: fc.oneof(
    { maxDepth: 3 },
    fill(['{\n$0: $1 }', '{\n["$0"]: $1,\nd: LEAF }'], key, tie('value')),
    fill(
      [
        ...['{ ...$0, ...$1 }', 'Object.assign({}, $0, $1)', 'merge($0, $1)', 'ours.merge($0, $1)', 'same($0)'],
        ...['changed($0, (it) => {\nit.$2 = LEAF })', 'changed($0, (it) => { delete it.$2 })', '{\n$2: LEAF, ...$0 }'],
      ],
      tie('object'),
      tie('object'),
      key,
    ),
  ),
  list: fc.oneof(
    { maxDepth: 3 },
    fill(['[\n$0]', '[\nLEAF,\n$0]'], tie('value')),
    fill(
      [
        ...['[...$0, ...$1]', '$0.concat($1)', '$0.filter((_, index) => index !== 0)', '$0.map(same)', '$0.slice(1)'],
        ...['push(', 'unshift(', 'splice(1, 1,'].map((call) => `changed($0, (it) => it.${call}\nLEAF))`),
        'changed($0, (it) => it.reverse())',
      ],
      tie('list'),
      tie('list'),
    ),
  ),
}));

function leavesOf(value, path) {
  if (typeof value === 'number') return [[path, value]];
  return Object.entries(value).flatMap(([step, part]) =>
    leavesOf(part, [...path, Array.isArray(value) ? Number(step) : step]),
  );
}

test('each leaf of a generated file has the line that it stands on', async (t) => {
  const code = `const { merge } = require('webpack-merge'), ours = require('webpkr/merge');
    const same = (value) => value, changed = (value, change) => (change(value), value);
    module.exports = { loader: { cases: [\n${fc.sample(object, seeded(100)).join(',\n')}] } };`;
  const text = code
    .split('\n')
    .map((line, index) => line.replace('LEAF', index + 1))
    .join('\n');
  const app = project(t, { 'webpack.config.js': text });
  const log = await tracedLog(t, app);
  const { value } = explain(log, 'loader');
  t.deepEqual(value, await app.json("console.log(JSON.stringify(require('./webpack.config.js').loader))"));
  const leaves = leavesOf(value, ['loader']);
  t.true(leaves.length > 200);
  for (const [path, line] of leaves) t.is(linesOf(log, path).at(-1), `webpack.config.js:${line}`, path.join('.'));
});

test('tracing changes no value, no name and no text of a function', async (t) => {
  const app = project(t, {
    'webpack.config.js': `const pick = (data) => String([data]).concat({ a: data }.a);
      class Own { static #count = 0; field = { a: [1] }; apply() { return new.target ?? [Own.#count++] } }
      const order = []; const note = (value) => (order.push(value), value);
      const { skipped, ...rest } = { skipped: 1, get late() { return note('getter') }, [note('key')]: note('value'), named() {}, ...null };
      const absent = null;
      module.exports = { output: { filename: pick }, loader: {
        texts: [String(pick), Own.toString(), Function.prototype.toString.call(Own.prototype.apply), String(Function.prototype.toString)].slice(0, 3),
        order, rest, name: { arrow: () => {}, ...{} }.arrow.name, optional: absent?.a.b([1]).c ?? 'none', holes: [, 1].length,
        evaluated: ((local) => eval('local'))(1), tagged: String.raw\`a\${[1]}\` } };`,
  });
  const [traced, plain] = await Promise.all(
    [[], ['--no-trace']].map((flags) => app.webpkr(['print', '--json', ...flags])),
  );
  t.like(traced, { status: 0, stdout: plain.stdout });
  t.regex(JSON.parse(traced.stdout).loader.texts[0], /^\(data\) => .*\.a\)$/);
});

test('tracing does not look at a proxy, which may end the process for that', async (t) => {
  const app = project(t, {
    'webpack.config.js': `const strict = (target) => new Proxy(target, { get: (_, key) => key in target ? target[key] : process.exit(9) });
      const api = strict(new (class { name() { return api } })()), env = strict({ bail: true });
      const holder = { api, env }; holder.again = api.name(); Object.assign({}, holder, env); [api].concat([env]);
      module.exports = {
        bail: env.bail }`,
  });
  t.regex((await app.webpkr(['explain', 'bail'])).all, /webpack\.config\.js:5 +true/);
});

test('where a line is not known, the answer names the call or the file, and says so', async (t) => {
  const app = project(t, {
    'node_modules/maker/index.js': 'module.exports = () => JSON.parse(\'{ "bail": true }\')',
    'webpack.config.js': "\nmodule.exports = require('maker')()",
  });
  t.regex((await app.webpkr(['explain', 'bail'])).stdout, /webpack\.config\.js:2 \(came through here; line unknown\)/);
  t.regex((await app.webpkr(['explain', 'bail', '--no-trace'])).stdout, /webpack\.config\.js \(line unknown\)/);
});

test('a file that the tracer cannot parse still loads', async (t) => {
  // V8 takes a call as the target of an assignment until it runs, and acorn does not.
  const app = project(t, {
    'webpack.config.js': text`
    if (false) never() = 1
    module.exports = { bail: true }`,
  });
  t.regex((await app.webpkr(['explain', 'bail'])).all, /^bail = true\n\n.*line unknown/);
});

test('no import of the library loads the tracer', async (t) => {
  const loaded = await project(t, { 'webpkr.js': 'extend({ bail: true })' }).json(`
    for (const name of ['dsl', 'merge', 'blocks', 'presets']) require('webpkr/' + name);
    require('webpkr/log').explain(require('webpkr/log').logOf(require('webpkr')()()), 'bail');
    console.log(JSON.stringify(Object.keys(require.cache)))`);
  t.deepEqual(
    ['engine', 'trace', 'cli'].map((folder) =>
      loaded.some((file) => new RegExp(`dist.\\w+.${folder}.index`).test(file)),
    ),
    [true, false, false],
  );
});
