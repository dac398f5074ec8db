// Where webpack takes the first match, order is meaning. Real builds are the reference.
import test from 'ava';
import fc from 'fast-check';
import { project } from '../../support/project.mjs';
import { configOf, seeded } from '../../support/script.mjs';

const NAMES = ['a', 'b', 'c'];

// Source text, in each form that the schema has. `N` becomes a number that tells the items apart.
const name = fc.constantFrom(...NAMES);
const item = fc.oneof(
  name.map((each) => `'${each}'`),
  name.map((each) => `/^${each}$/`),
  name.map((each) => `({ request }, done) => done(null, request === '${each}' ? 'called${each}N' : undefined)`),
  name.map((each) => `async ({ request }) => (request === '${each}' ? 'promised${each}N' : undefined)`),
  name.map((each) => `{ byLayer: { top: { ${each}: 'layered${each}N' } } }`),
  name.map((each) => `{ byLayer: (layer) => ({ ${each}: 'asked${each}N' }) }`),
  fc.subarray(NAMES, { minLength: 1 }).map((all) => `{ ${all.map((each) => `${each}: 'named${each}N'`)} }`),
);
const value = fc.oneof(
  item,
  fc.array(item, { minLength: 1, maxLength: 3 }).map((items) => `[${items}]`),
);

test('externals from several calls mean what they mean in one list', async (t) => {
  let count = 0;
  const cases = fc
    .sample(fc.array(value, { minLength: 2, maxLength: 3 }), seeded(150))
    .map((values) => `[${values}]`.replace(/N'/g, () => `${count++}'`));
  const app = project(t, { 'src/index.js': NAMES.map((each) => `require('${each}');`).join('') });
  const results = await app.json(`
    const taken = (externals) => new Promise((done, fail) => {
      const compiler = require('webpack')({ mode: 'none', entry: { main: { import: './src/index.js', layer: 'top' } }, externals });
      compiler.hooks.shouldEmit.tap('test', () => false);
      compiler.run((error, stats) => error ? fail(error) : done(Object.fromEntries([...stats.compilation.modules]
        .filter((module) => module.externalType).map((module) => [module.userRequest, module.request]))));
    });
    (async () => {
      const results = [];
      for (const values of [${cases.join(',\n')}]) {
        const joined = require('webpkr')(() => values.forEach((externals) => extend({ externals })))().externals;
        // A name that the objects of two calls give has the later value.
        const gives = (item, name) => item[name] || (item.byLayer?.top ?? item.byLayer?.())?.[name];
        const givers = (name) => values.filter((value) => [value].flat().some((item) => gives(item, name))).length;
        results.push([await taken(joined), await taken(values.flat()), ${JSON.stringify(NAMES)}.filter((name) => givers(name) < 2)]);
      }
      console.log(JSON.stringify(results));
    })()`);
  results.forEach(([ours, webpacks, compared], index) => {
    t.deepEqual(Object.keys(ours).sort(), Object.keys(webpacks).sort(), cases[index]);
    for (const each of compared) t.is(ours[each], webpacks[each], `${each} in ${cases[index]}`);
  });
});

test('an earlier name does not pull a later object ahead of a function', async (t) => {
  const app = project(t, {
    'src/index.js': "global.Preact = 'Preact'; global.React = 'React'; console.log(require('react'))",
    'webpack.config.js': `module.exports = require('webpkr')(() => {
      mode('none')
      external('jquery', '$')
      extend({ externals: [({ request }, done) => done(null, request === 'react' ? 'Preact' : undefined), { react: 'React' }] })
    })`,
  });
  await app.build();
  t.is(await app.output(), 'Preact');
});

test('a prepended alias goes before a shorter one that would take its requests', async (t) => {
  const app = project(t, {
    'src/index.js': "console.log(require('lib/x'))",
    'lib/x.js': "module.exports = 'real'",
    'mock.js': "module.exports = 'mock'",
    'webpack.config.js': `module.exports = require('webpkr')(() => {
      mode('none')
      resolve(() => alias({ lib: __dirname + '/lib' }))
      prepend(() => resolve(() => alias('lib/x', __dirname + '/mock.js')))
    })`,
  });
  await app.build();
  t.is(await app.output(), 'mock');
});

test('a list in a form that only Rspack has is appended to', (t) => {
  const script = () => {
    cache({ type: 'persistent', buildDependencies: ['/a'] });
    cache({ buildDependencies: ['/b'] });
  };
  t.deepEqual(configOf(script, { bundler: 'rspack' }).cache.buildDependencies, ['/a', '/b']);
});

test('aliases stand in the order that their calls ask for', (t) => {
  const step = fc.tuple(fc.constantFrom('add', 'prepend', 'remove'), name);
  fc.assert(
    fc.property(fc.array(step), (steps) => {
      const config = configOf(() => {
        resolve({ alias: {} });
        for (const [how, key] of steps) {
          const give = () => resolve(() => alias(key, '/a'));
          if (how === 'add') give();
          else if (how === 'prepend') prepend(give);
          else remove(['resolve', 'alias', key]);
        }
      });
      const next = (keys, [how, key]) =>
        ({ add: [...keys, key], prepend: [key, ...keys], remove: keys.filter((each) => each !== key) })[how];
      t.deepEqual(Object.keys(config.resolve.alias), [...new Set(steps.reduce(next, []))]);
    }),
    seeded(),
  );
});
