// Correct configs in many styles are spoilt and fixed, and come back byte for byte.
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import fc from 'fast-check';
import { project, root, text, USUAL_CONFIG } from '../../support/project.mjs';
import { seeded } from '../../support/script.mjs';
import { projectWith, SYMPTOMS } from '../../support/symptoms.mjs';

const FIELDS = text`
  devtool: 'eval-cheap-source-map', // quick
  output: { chunkLoadingGlobal: 'load', filename: 'a.js' },
  resolve: {
    /* ours first */
    extensions: ['.ts', '...'],
  },
  module: {
    rules: [
      { test: /\.css$/, use: ['style-loader', 'css-loader'] },
      {
        test: /\.jsx$/,
        exclude: /node_modules/,
        loader: 'babel-loader',
        options: { compact: true },
      },
    ],
  },
  optimization: { emitOnErrors: false },`;

const SPOILERS = [
  ['eval-cheap', 'cheap-eval'],
  ['chunkLoadingGlobal', 'jsonpFunction'],
  ['filename', 'filenam'],
  ["'.ts', '...'", "'.ts'"],
  ["['.ts'", "['', '.ts'"],
  ['rules:', 'loaders:'],
  ["use: ['style-loader', 'css-loader']", "loader: 'style-loader!css-loader'"],
  ["'style-loader', 'css-loader'", "'css-loader', 'style-loader'"],
  ['/node_modules/', "'/node_modules/'"],
  ["'babel-loader'", "'babel'"],
  ['options:', 'query:'],
  ['emitOnErrors: false', 'noEmitOnErrors: true'],
  ['optimization:', 'debug: true,\noptimization:'],
];

const FORMS = {
  'webpack.config.js': [
    'module.exports = OBJECT',
    'module.exports = async (env) => (OBJECT)',
    'const config = OBJECT;\nmodule.exports = [config];',
    "module.exports = require('webpack-merge').merge({ name: 'a' }, OBJECT)",
  ],
  'webpack.config.mjs': ['export default OBJECT', 'export default Promise.resolve(OBJECT)'],
  'webpack.config.ts': ["import type { Configuration } from 'webpack'\nexport default OBJECT as Configuration"],
};

const styles = fc.record({
  spoilers: fc.subarray(SPOILERS, { minLength: 3 }),
  quote: fc.constantFrom("'", '"'),
  indent: fc.constantFrom('  ', '    ', '\t'),
  lineEnd: fc.constantFrom('\n', '\r\n'),
  start: fc.constantFrom('', '\uFEFF', '// café\n'),
  hasLastCommas: fc.boolean(),
});

const forms = Object.entries(FORMS).flatMap(([file, all]) => all.map((form) => [file, form]));
fc.sample(styles, seeded(forms.length * 2)).forEach(
  ({ spoilers, quote, indent, lineEnd, start, hasLastCommas }, index) => {
    const [file, form] = forms[index % forms.length];
    test(`spoilt config ${index}, in ${file}, comes back as it was`, async (t) => {
      function written(fields) {
        const code = start + form.replace('OBJECT', () => `{\n${fields.replace(/^/gm, '  ')}\n}`);
        const plain = hasLastCommas ? code : code.replace(/,(?=\n *[\]}])/g, '');
        return plain
          .replaceAll("'", quote)
          .replace(/^ +/gm, (spaces) => indent.repeat(spaces.length / 2))
          .replaceAll('\n', lineEnd);
      }
      const app = project(t, {
        [file]: written(spoilers.reduce((fields, [right, wrong]) => fields.replace(right, wrong), FIELDS)),
      });
      const { all } = await app.webpkr(['check', '--fix']);
      t.is(app.read(file), written(FIELDS), all);
    });
  },
);

test('a script is fixed in its blocks', async (t) => {
  const script = (devtool, first, second, more) => text`
    devtool('${devtool}')
    resolve(() => extensions(${more ? "['.ts', '...']" : "'.ts'"}))
    module$(() => rule(() => {
      test(/\.css$/)
      use('${first}')
      use('${second}')
    }))
    `;
  const app = project(t, {
    'webpack.config.js': USUAL_CONFIG,
    'webpkr.js': script('cheap-eval-source-map', 'css-loader', 'style-loader'),
  });
  const { all } = await app.webpkr(['check', '--fix']);
  t.is(app.read('webpkr.js'), script('eval-cheap-source-map', 'style-loader', 'css-loader', true), all);
});

const ADVICE = {
  'shared with a place where it is right': text`
    const kind = 'cheap-eval-source-map'
    module.exports = { devtool: kind, name: kind }`,
  'computed, and right in another environment': text`
    const words = () => ({ production: 'source-map' })[process.env.NODE_ENV] ?? 'cheap-eval-source-map'
    module.exports = { devtool: words() }`,
};
for (const [habit, config] of Object.entries(ADVICE)) {
  test(`a value that is ${habit} is not changed, and the patch is advice`, async (t) => {
    const app = project(t, { 'webpack.config.js': config });
    const { changed, advice } = await app.ask(['check', '--fix']);
    t.deepEqual([changed, advice.length, app.read('webpack.config.js')], [[], 1, config]);
  });
}

test('a value that differs at each load does not stand in the way', async (t) => {
  const config = (devtool) => `module.exports = { name: String(Math.random()), devtool: '${devtool}' }`;
  const app = project(t, { 'webpack.config.js': config('cheap-eval-source-map') });
  await app.webpkr(['check', '--fix']);
  t.is(app.read('webpack.config.js'), config('eval-cheap-source-map'));
});

test('nothing outside the project is written', async (t) => {
  const app = project(t, {
    '../outside.js': "exports.devtool = 'cheap-eval-source-map'",
    'webpack.config.js': "module.exports = require('../outside.js')",
  });
  t.like(await app.ask(['check', '--fix']), { changed: [], left: [{ id: 'schema' }] });
  t.regex(app.read('../outside.js'), /cheap-eval/);
});

test('the example app needs no fix', async (t) => {
  const app = project(t);
  cpSync(join(root, 'examples/app'), app.dir, { recursive: true });
  const before = app.state();
  t.deepEqual(
    [await app.ask(['check', '--fix', '--build']), app.state()],
    [{ changed: [], advice: [], left: [] }, before],
  );
});

for (const [cause, each] of Object.entries(SYMPTOMS).filter(([, { hasFix }]) => hasFix)) {
  test(`--fix --build cures ${cause}`, async (t) => {
    const app = projectWith(t, each);
    const { left } = await app.ask(['check', '--fix', '--build']);
    t.deepEqual(left, [], app.read('webpack.config.js'));
    const real = await app.webpack();
    t.is(real.status, 0, real.all);
    t.notRegex(await app.output(), each.symptom);
  });
}
