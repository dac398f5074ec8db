import test from 'ava';
import webpack from 'webpack';
import * as b from 'webpkr/blocks';
import { explain, logOf, parseLog, reduce, serializeLog } from 'webpkr/log';
import { root } from '../../support/project.mjs';
import { configOf, deepFreeze, lineAt } from '../../support/script.mjs';

const loaderFor = (name) => (context, util) => util.addLoader({ test: /\.x$/, use: [name], ...context.match });

test('the helpers of util are logged as data, which replays from a saved log', (t) => {
  const config = b.createConfig([
    loaderFor('a'),
    loaderFor('b'),
    (context, { merge }) => merge(deepFreeze({ resolve: { extensions: ['.x'] } })),
    (context, util) => util.spec({ resolve: { extensions: { $unshift: ['.first'] } } }),
    () => ({ bail: true }),
  ]);
  t.deepEqual(config.module.rules, [{ test: /\.x$/, use: ['a', 'b'] }]);
  t.deepEqual([config.resolve.extensions, config.bail], [['.first', '.js', '.json', '.x'], true]);
  t.deepEqual(reduce(parseLog(serializeLog(logOf(config)))), config);
});

test("a block's own update function is logged as $apply, and may call util by hand", (t) => {
  const update = (previous) => ({ ...previous, module: { rules: previous.module.rules.concat({ test: /own/ }) } });
  const byHand = (context, util) => (previous) =>
    util.addPlugin(new context.webpack.BannerPlugin('a'))(b.css()(context, util)(previous));
  const config = b.createConfig([() => update, b.match('*.y', [byHand])]);
  t.is(logOf(config)[1].spec.$apply, update);
  t.deepEqual(
    config.module.rules.map((each) => each.test),
    [/own/, /^.*\.y$/],
  );
  t.true(config.plugins[0] instanceof webpack.BannerPlugin);
});

test('a replay shows an update function the context as it first was', (t) => {
  const counting = (context) => (previous) => ({
    ...previous,
    name: String((context.count = (context.count ?? 0) + 1)),
  });
  const config = b.createConfig([counting, counting]);
  t.deepEqual([config.name, reduce(logOf(config)).name, explain(logOf(config), 'name').value], ['2', '2', '2']);
});

test('each block is in the log under its name, at the line where it was called', (t) => {
  const config = b.createConfig([
    b.setMode('none'),
    b.match(`*.${['x', 'y'][0]}`, [
      // A comment, with [brackets].
      loaderFor('a'),
      b.css(),
    ]),
    b.env('production', [b.uglify()]),
  ]);
  t.deepEqual(
    logOf(config)
      .slice(1)
      .map((each) => [each.block, each.via, lineAt(each), each.skipped]),
    [
      ['setMode', [], "b.setMode('none'),", undefined],
      ['loaderFor', ['match(*.x)'], "loaderFor('a'),", undefined],
      ['css', ['match(*.x)'], 'b.css(),', undefined],
      ['env', [], "b.env('production', [b.uglify()]),", 'the environment is development, and it wants production'],
    ],
  );
  t.is(lineAt(explain(logOf(config), 'module.rules[0].use[2]').writes[0].entry), 'b.css(),');
});

test('hooks run once each, around all blocks, also inside group, env, when and match', (t) => {
  const events = [];
  const pre = (context) => events.push('pre', context.webpackVersion.major);
  const post = (context, { addPlugin }) => (
    events.push('post'),
    addPlugin(new context.webpack.DefinePlugin(context.own))
  );
  const gather = (values) =>
    Object.assign(
      (context) => (events.push('block'), (context.own = { ...context.own, ...values }), (config) => config),
      { pre, post: [post] },
    );
  const never = Object.assign(() => t.fail(), { pre: () => t.fail(), post: () => t.fail() });
  const config = b.createConfig([
    gather({ A: 1 }),
    b.group([gather({ B: 2 })]),
    b.env('development', [b.match('*.js', [gather({ C: 3 })])]),
    b.env('production', [never]),
    b.when(false, [never]),
    b.when(true, [gather({ D: 4 })]),
  ]);
  t.deepEqual(events, ['pre', 5, 'block', 'block', 'block', 'block', 'post']);
  t.deepEqual(
    config.plugins.map((each) => each.definitions),
    [{ A: 1, B: 2, C: 3, D: 4 }],
  );
});

test('a hook that reads context.match runs for each match that it is in', (t) => {
  const late = Object.assign(() => (config) => config, { post: loaderFor('late') });
  const config = b.createConfig([b.match('*.a', [late, late]), b.match('*.b', [b.group([late])])]);
  t.deepEqual(config.module.rules, [
    { test: /^.*\.a$/, use: ['late'] },
    { test: /^.*\.b$/, use: ['late'] },
  ]);
});

test('match takes globs, negations and options, and its loaders join one rule in order', (t) => {
  const config = b.createConfig([
    b.match(['*.{a,b}', /c$/, '!*vendor*'], { include: 'src' }, [loaderFor('one'), loaderFor('two')]),
    b.match('*.a', [loaderFor('three')]),
    b.match('*.a', { resourceQuery: /raw/ }, [loaderFor('apart')]),
    b.match('*.a', [loaderFor('four')]),
  ]);
  t.deepEqual(
    config.module.rules.map((each) => each.use),
    [['one', 'two'], ['three', 'four'], ['apart']],
  );
  t.like(config.module.rules[0], {
    test: [/^.*\.(a|b)$/, /c$/],
    exclude: [/^.*vendor.*$/],
    include: `${process.cwd()}/src`,
  });
});

test('the setters set what they say', (t) => {
  const plugin = new webpack.BannerPlugin('a');
  const config = b.createConfig([
    b.entryPoint('./a.js'),
    b.entryPoint(deepFreeze({ main: './b.js', admin: { import: './c.js', dependOn: 'main' } })),
    b.setOutput('build/app.js'),
    b.setContext('src'),
    b.sourceMaps('#cheap-module-eval-source-map'),
    b.resolve({ extensions: ['.web.js'] }),
    b.performance({ hints: false }),
    b.optimization({ runtimeChunk: true }),
    b.addPlugins([plugin]),
  ]);
  t.like(config, {
    entry: { main: ['./a.js', './b.js'], admin: { import: ['./c.js'], dependOn: ['main'] } },
    output: { filename: 'app.js', path: `${process.cwd()}/build` },
    context: `${process.cwd()}/src`,
    devtool: 'eval-cheap-module-source-map',
    resolve: { extensions: ['.web.js', '.js', '.json'] },
    performance: { hints: false },
    optimization: { runtimeChunk: true },
    plugins: [plugin],
  });
  t.notThrows(() => webpack.validate(config));
});

test('mistakes name the line of the block', (t) => {
  const cases = [
    [() => b.createConfig([b.css(), false]), /Item 2 of createConfig\(\) is false, not a block/],
    [() => b.createConfig([b.css]), /got css without its call/],
    [() => b.createConfig([b.file()]), /file\(\) needs to know its files/],
    [() => b.createConfig([b.extractText()]), /finds no rule with css-loader/],
    [
      () => b.createConfig([b.css(), b.extractText('a.css'), b.extractText('b.css')]),
      /give every extractText\(\) the same name/,
    ],
    [() => b.createConfig([() => {}]), /returned undefined, not an update function/],
    [() => b.createConfig([b.match(/src\/a/, [b.eslint()])]), /cannot turn the conditions/],
    [() => b.match('*.a', { test: /a/ }, []), /as its first argument/],
    [() => b.url({ fallback: 'a' }), /nothing like the option fallback/],
  ];
  for (const [call, message] of cases)
    t.true(lineAt(t.throws(call, { name: 'WebpkrError', message })).includes(String(call)));
});

test('blocks work in a script, in its environment, and edits reach what they added', (t) => {
  const script = () => {
    blocks([
      b.babel(),
      b.css(),
      b.html({ title: 'a' }),
      b.defineConstants({ A: 'a' }),
      b.env('production', [b.extractText()]),
    ]);
    define('B', 1);
    edit({ loader: 'css-loader' }, () => options({ modules: true }));
    edit({ plugin: 'HtmlWebpackPlugin' }, () => options({ title: 'b' }));
  };
  const config = configOf(script, { projectDir: root, env: 'production', validate: true });
  t.regex(config.module.rules[1].use[0].loader, /mini-css-extract-plugin/);
  t.deepEqual(config.module.rules[1].use[1], { loader: 'css-loader', options: { modules: true } });
  t.deepEqual([config.plugins[0].options.title, config.plugins[1].definitions], ['b', { A: '"a"', B: 1 }]);
  t.deepEqual(reduce(logOf(config)), config);
});
