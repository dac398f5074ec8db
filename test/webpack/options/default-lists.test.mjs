import test from 'ava';
import webpack from 'webpack';
import { hook } from 'webpkr';
import { logOf, parseLog, reduce, serializeLog } from 'webpkr/log';
import { project, text, USUAL_CONFIG } from '../../support/project.mjs';
import { configOf } from '../../support/script.mjs';

const hooked = (config, script) => hook(script, { validate: false })(config);

test("a script's list is that list, and prepend and a hook add to what is in effect", (t) => {
  const add = () => resolve(() => extensions('.a'));
  const listOf = (config) => config.resolve.extensions;
  t.deepEqual(listOf(configOf(add)), ['.a']);
  t.deepEqual(listOf(configOf(() => prepend(add))), ['.a', '...']);
  t.deepEqual(listOf(hooked({}, add)), ['...', '.a']);
  t.deepEqual(listOf(hooked({}, () => extend({ resolve: { extensions: ['.a'] } }))), ['...', '.a']);
  t.deepEqual(listOf(hooked({}, () => replace(add))), ['.a']);
  t.deepEqual(listOf(hooked({ resolve: { extensions: ['.js'] } }, () => prepend(add))), ['.a', '.js']);
  t.deepEqual(
    hooked({}, () => ignoreWarnings(/a/)),
    { ignoreWarnings: [/a/] },
  );
});

test("a script that writes '...' itself decides where it stands", (t) => {
  const script = () =>
    resolve(() => {
      extensions('.a');
      extensions('...', '.b');
    });
  for (const config of [hooked({}, script), configOf(() => prepend(script))])
    t.deepEqual(config.resolve.extensions, ['.a', '...', '.b']);
});

test("an edit of a rule keeps the config's list, in a saved log too", (t) => {
  const rules = [{ test: /a/ }, { test: /a/, resolve: { extensions: ['.js'] } }];
  const config = hooked({ module: { rules } }, () => edit({ rule: /a/ }, () => resolve(() => extensions('.a'))));
  t.deepEqual(
    config.module.rules.map((rule) => rule.resolve.extensions),
    [
      ['...', '.a'],
      ['.js', '.a'],
    ],
  );
  t.deepEqual(reduce(parseLog(serializeLog(logOf(config)))), config);
});

test("each list of webpack's resolvers has all that it had before, and the new item", (t) => {
  const effective = (config, type, key) =>
    [...webpack(config).resolverFactory.get(type, { dependencyType: 'esm' }).options[key]].flatMap(
      (item) => item.name ?? item,
    );
  const keys =
    'aliasFields conditionNames descriptionFiles exportsFields extensions importsFields mainFields mainFiles modules roots';
  for (const [option, type] of [
    ['resolve', 'normal'],
    ['resolveLoader', 'loader'],
  ]) {
    for (const key of keys.split(' ')) {
      const config = configOf(() => prepend(() => extend({ [option]: { [key]: ['own'] } })));
      t.deepEqual(effective(config, type, key), ['own', ...effective({}, type, key)], `${option}.${key}`);
    }
  }
});

test("webpack's other lists keep their defaults", (t) => {
  const lists = ({ optimization, module, snapshot }) => [
    snapshot.managedPaths,
    snapshot.immutablePaths,
    optimization.minimizer,
    optimization.splitChunks.defaultSizeTypes,
    module.defaultRules,
  ];
  const lengths = (config) => lists(webpack(config).options).map((list) => list.length);
  const config = hooked({}, () => {
    optimization({ minimizer: [() => {}], splitChunks: { defaultSizeTypes: ['own'] } });
    snapshot({ managedPaths: [/own/], immutablePaths: [/own/] });
    module$(() => defaultRules({ test: /own/ }));
  });
  t.deepEqual(
    lengths(config),
    lengths({}).map((length) => length + 1),
  );
});

test('after a prepended extension and a folder of loaders, the usual ones still resolve', async (t) => {
  const app = project(t, {
    'webpack.config.js': USUAL_CONFIG,
    'webpkr.js': text`
      mode('none')
      module$(() => rule({ test: /\.txt$/, use: ['own', 'installed'] }))
      prepend(() => {
        resolve(() => extensions('.web.js'))
        resolveLoader(() => modules('loaders'))
      })
      module$(() => rule({ test: /\.js$/ }))
      edit({ rule: /\.js$/ }, () => prepend(() => resolve(() => descriptionFiles('bower.json'))))`,
    'node_modules/with-main/package.json': '{ "main": "main.js" }',
    'node_modules/with-main/main.js': "module.exports = 'main'",
    'loaders/own.js': 'module.exports = (text) => `module.exports = "${text}"`',
    'node_modules/installed/index.js': 'module.exports = (text) => text.toUpperCase()',
    'src/index.js': "console.log(require('./a'), require('./b'), require('./c.txt'), require('with-main'))",
    'src/a.js': "module.exports = 'any'",
    'src/a.web.js': "module.exports = 'web'",
    'src/b.js': "module.exports = 'any'",
    'src/c.txt': 'text',
  });
  await app.build();
  t.is(await app.output(), 'web any TEXT main');
});
