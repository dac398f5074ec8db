// Any valid config, given to extend() or written as one block for each option, is that config to webpack.
import assert from 'node:assert/strict';
import test from 'ava';
import fc from 'fast-check';
import webpack from 'webpack';
import dsl from 'webpkr/dsl';
import { logOf, reduce } from 'webpkr/log';
import { require } from '../../support/project.mjs';
import { configOf, deepFreeze, seeded } from '../../support/script.mjs';

const schema = require('webpack/schemas/WebpackOptions.json');
const isValid = require('webpack/schemas/WebpackOptions.check.js');
const devServerSchema = require('webpack-dev-server/lib/options.json');

// The one pair of options that the schema admits and webpack's normalization refuses.
const isContradictory = ({ optimization = {} }) => 'emitOnErrors' in optimization && 'noEmitOnErrors' in optimization;

const FUNCTION = (value) => value;
const PLUGIN = { apply() {} };
const WORDS = ['a', 'b', 'c', 'vue$', '$set'];

function formsOf(node, root) {
  if (node.$ref) return formsOf(root.definitions[node.$ref.split('/').pop()], root);
  return (node.anyOf ?? node.oneOf)?.flatMap((each) => formsOf(each, root)) ?? [node];
}

/** Draws a value of the schema, with `pick` as its source of choices. It is the test's own reading of the schema. */
function draw(node, root, pick, depth) {
  const all = formsOf(node, root);
  const simple = all.filter((form) => form.type !== 'object' && form.type !== 'array');
  const forms = depth > 5 && simple.length > 0 ? simple : all;
  const form = pick(forms);
  if (form.enum) return pick(form.enum);
  if (form.instanceof) return { RegExp: /a/, Function: FUNCTION, Buffer: Buffer.from('a') }[form.instanceof];
  if (form.type === 'string') return (form.absolutePath ? '/' : '') + pick(WORDS);
  if (form.type === 'boolean') return pick([true, false]);
  if (form.type === 'number' || form.type === 'integer') return (form.minimum ?? 0) + 1;
  if (form.type === 'array')
    return Array.from({ length: pick([form.minItems ?? 0, 1, 2]) }, () =>
      draw(form.items ?? {}, root, pick, depth + 1),
    );
  if (form.type !== 'object') return form.type === 'null' ? null : pick([1, 'a', [1], { a: [2] }]);
  if (form.required?.includes('apply')) return PLUGIN;
  const names = Object.keys(form.properties ?? {});
  const chosen =
    depth > 6 || names.length === 0 ? [] : Array.from({ length: pick([0, 1, 2, 4, 6]) }, () => pick(names));
  const entries = [...new Set([...(form.required ?? []), ...chosen])].map((name) =>
    depth === 0 && name === 'devServer'
      ? [name, draw(devServerSchema, devServerSchema, pick, 1)]
      : [name, draw(form.properties[name], root, pick, depth + 1)],
  );
  if (form.additionalProperties !== false && depth <= 6 && pick([true, false])) {
    entries.push([
      pick(WORDS),
      draw(typeof form.additionalProperties === 'object' ? form.additionalProperties : {}, root, pick, depth + 1),
    ]);
  }
  return Object.fromEntries(entries);
}

const isObject = (value) =>
  typeof value === 'object' && value !== null && value.constructor === Object && value !== PLUGIN;

/** Writes an object with one block for each option, going into every object and every rule. */
function write(object, node, root) {
  const forms = formsOf(node, root).filter((form) => form.type === 'object');
  for (const [key, value] of Object.entries(object)) {
    const isDevServer = node === schema && key === 'devServer';
    const innerRoot = isDevServer ? devServerSchema : root;
    const option = isDevServer
      ? devServerSchema
      : { anyOf: forms.map((form) => form.properties?.[key]).filter(Boolean) };
    const call = dsl[`${key}$`] ?? dsl[key];
    const inner = formsOf(option, innerRoot);
    const named = (name) => inner.some((form) => form.properties?.[name]) && /^\w+$/.test(name);
    if (['rules', 'oneOf', 'defaultRules'].includes(key) && value.length > 0) {
      const writeRule = (each) =>
        dsl.rule(isObject(each) ? () => write(each, schema.definitions.RuleSetRule, root) : each);
      call(() => value.filter(Boolean).forEach(writeRule));
    } else if (
      isObject(value) &&
      Object.keys(value).every(named) &&
      inner.some((form) => form.type === 'object' && form.properties)
    ) {
      const closure = () => write(value, option, innerRoot);
      call(...(inner.some((form) => form.instanceof === 'Function') ? [{}, closure] : [closure]));
    } else if (
      isObject(value) &&
      Object.keys(value).length > 0 &&
      inner.some((form) => typeof form.additionalProperties === 'object')
    ) {
      for (const [name, each] of Object.entries(value)) call(name, each);
    } else call(value);
  }
}

/** What webpack makes of a config. Its normal form leaves rules alone, so that is done here: falsy entries go, and `use` is a list. */
function normalized(config, asBlocks) {
  const tidy = (value, key) => {
    if (asBlocks && key === 'use' && value && !Array.isArray(value) && value !== FUNCTION) return [tidy(value)];
    const droppable = asBlocks && ['rules', 'oneOf', 'defaultRules', 'use', 'plugins', 'minimizer'].includes(key);
    if (Array.isArray(value)) return value.filter((item) => item || !droppable).map((item) => tidy(item));
    if (typeof value === 'function') return 'a function';
    return isObject(value)
      ? Object.fromEntries(Object.entries(value).map(([name, field]) => [name, tidy(field, name)]))
      : value;
  };
  return tidy(webpack.config.getNormalizedWebpackOptions(config));
}

function holdsFor(config) {
  deepFreeze(config);
  for (const asBlocks of [false, true]) {
    const made = configOf(() => (asBlocks ? write(config, schema, schema) : dsl.extend(config)));
    assert.deepEqual(normalized(made, asBlocks), normalized(config, asBlocks));
    assert.deepEqual(reduce(logOf(made)), made);
  }
}

test('configs drawn from the schema come out as they went in', (t) => {
  const configs = fc.noBias(fc.integer({ min: 1, max: 2 ** 31 - 2 })).map((seed) => {
    let state = seed;
    return draw(schema, schema, (choices) => choices[(state = (state * 48271) % (2 ** 31 - 1)) % choices.length], 0);
  });
  t.notThrows(() =>
    fc.assert(
      fc.property(
        configs.filter((config) => isValid(config) && !isContradictory(config)),
        holdsFor,
      ),
      { ...seeded(1500), endOnFailure: true },
    ),
  );
});

const libraryTypes = [
  'var',
  'assign',
  'assign-properties',
  'this',
  'window',
  'self',
  'global',
  'commonjs',
  'amd',
  'umd',
  'jsonp',
  'system',
];
const comments = { root: 'r', commonjs: 'c', commonjs2: 'c2', amd: 'a' };

const SHAPES = {
  entry: [
    './a.js',
    ['./a.js', './b.js'],
    { main: './a.js' },
    { one: './a.js', two: './b.js' },
    {
      home: './a.js',
      shared: ['x', 'y'],
      shop: { import: './b.js', filename: 'pages/shop.js', dependOn: 'shared', chunkLoading: false },
      account: { import: './c.js', dependOn: 'shared', chunkLoading: 'jsonp', asyncChunks: true, layer: 'own' },
    },
    {
      x: { import: 'x', runtime: 'runtime' },
      y: { import: ['y', 'z'], runtime: false },
      app: { import: './a.tsx', dependOn: ['x', 'y'] },
    },
    { lib: { import: './a.js', library: { name: 'Lib', type: 'umd' }, publicPath: '/lib/' } },
  ],
  output: [
    { filename: 'a.js', path: '/out', assetModuleFilename: 'images/[hash][ext][query]', clean: true },
    { filename: FUNCTION, chunkFilename: FUNCTION },
    { library: 'Lib' },
    { library: 'Lib', libraryTarget: 'umd', globalObject: 'this' },
    ...libraryTypes.map((type) => ({ library: { name: 'Lib', type } })),
    { library: { type: 'module' } },
    { library: { type: 'commonjs2' } },
    { library: { name: 'Lib', type: 'umd', auxiliaryComment: comments } },
    ...['auto', 'https://cdn.example.com/', '//cdn.example.com/', '/assets/', 'assets/', '../assets/', ''].map(
      (publicPath) => ({ publicPath }),
    ),
  ],
  module: [{ rules: [{ test: /\.html/, type: 'asset/resource', generator: { filename: 'static/[hash][ext]' } }] }],
  experiments: [{ outputModule: true }],
};

for (const [key, values] of Object.entries(SHAPES)) {
  test(`the usual shapes of ${key} come out as they went in`, (t) => {
    for (const value of values) t.notThrows(() => holdsFor({ [key]: value }));
  });
}

test('an entry function is not called, whether it gives modules or a promise', (t) => {
  for (const dynamic of [() => t.fail(), async () => t.fail()]) {
    t.is(configOf(() => dsl.entry(dynamic)).entry, dynamic);
    t.is(configOf(() => dsl.extend({ entry: dynamic })).entry, dynamic);
  }
});
