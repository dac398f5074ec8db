import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { root, run } from '../support/project.mjs';
import { installed, locked, pack } from '../support/tarball.mjs';

const GOOD = `
import webpack, { type Configuration, type RuleSetRule } from 'webpack';
import webpkr, { WebpkrError, type Options } from 'webpkr';
import * as b from 'webpkr/blocks';
import * as d from 'webpkr/dsl';
import { globals } from 'webpkr/eslint';
import { diff, explain, logOf, reduce, type LogEntry } from 'webpkr/log';
import byDefault, { customizeArray, CustomizeRule, merge, mergeWithCustomize, mergeWithRules, unique } from 'webpkr/merge';
import { actions, evaluate } from 'webpkr/presets';

const options: Options = { environments: ['qa'], commands: { $twice: (_, current: number) => current * 2 } };
const config: Configuration = webpkr(({ env }) => {
  d.mode(env ? 'production' : undefined);
  d.entry('admin', () => { d.import$('./a.js'); d.dependOn(['shared']); });
  d.entry({ main: './a.js' });
  d.entry(async () => './a.js');
  d.output({ clean: true }, () => { d.filename((data) => data.hash ?? 'a'); d.path$('dist'); d.library(() => { d.name('Lib'); d.type('umd'); }); });
  d.optimization(() => { d.splitChunks(() => d.cacheGroups('vendor', () => { d.test(/a/); d.chunks('all'); })); d.minimizer('...'); });
  d.module$(() => d.rule(() => {
    d.test((file) => file.endsWith('.a'));
    d.use('a'); d.use('b', { c: 1 }); d.use([{ loader: 'a' }]); d.use(() => { d.loader('a'); d.options({ b: 1 }); }); d.use((info) => info.resource ? ['a'] : []);
    d.oneOf(() => d.rule({ type: 'asset' }, () => d.generator(() => d.filename('a'))));
    d.spec<RuleSetRule>({ sideEffects: { $set: true } });
  }));
  d.resolve(() => { d.extensions('.ts'); d.extensions(['.js'], '.a'); d.alias('a', false); });
  d.cache(true); d.cache({ type: 'filesystem' }); d.devtool(false); d.external('a'); d.externals({ a: 'A' }); d.dependency('a');
  d.devServer(() => { d.port(80); d.static$('www'); d.client(() => d.overlay(false)); });
  d.performance({ hints: false }); d.performance$(() => d.assetFilter((name: string) => !name, () => {}));
  d.define('A', '1'); d.provide({ $: 'jquery' });
  d.plugin(webpack.BannerPlugin, { banner: 'a' }); d.plugin('a', {}); d.plugin(env === 'a' && new webpack.ProgressPlugin()); d.plugin((compiler) => void compiler.hooks);
  d.spec({ plugins: { $push: [new webpack.ProgressPlugin()] }, module: { rules: { $unshift: [{ test: /a/ }] } }, output: { $unset: ['clean'] } });
  d.spec({ resolve: { extensions: (list) => list.slice(1), alias: { $merge: { a: 'b' } } }, mode: { $set: 'none' } });
  d.spec((all) => { all.bail = true; });
  d.extend({ bail: true }, false, [{ name: 'a' }]);
  d.edit({ rule: (rule) => rule.enforce === 'pre', loader: 'a', optional: true }, () => d.options({}));
  d.remove({ plugin: webpack.BannerPlugin }); d.remove('a.b');
  d.block('own', (size: number) => d.maxSize(size), { commands: options.commands })(1);
  d.disable('own'); d.move({ plugin: 'a' }, { before: { plugin: webpack.BannerPlugin } }); d.mode(d.current().mode);
  d.output(() => { d.copy('a'); d.copy('a', { from: 'b' }); d.copy(() => d.from('a')); });
  d.blocks([b.css.modules(), b.match(['*.a', /b/], { include: 'a' }, [(context, util) => util.addLoader({ ...context.match })])]);
}, options)({}, { mode: 'none' });

const log: LogEntry[] = logOf(config) ?? [];
export const results = [reduce(log).mode, explain(log, 'a').writes[0]?.entry.source?.line, diff(log, log)[0]?.a.entry?.block, WebpkrError.name, log[0]?.definedAt?.line, globals.entry];
export const isOurs = (error: unknown): error is WebpkrError => error instanceof WebpkrError;
const rule: CustomizeRule = CustomizeRule.Match;
export const merged: Configuration[] = [
  merge(config, { mode: 'none' }), byDefault<Configuration>([config]), merge.smart(config, config), merge.strategy({ a: 'prepend' })(config),
  mergeWithCustomize<Configuration>({ customizeArray: customizeArray({ a: CustomizeRule.Append }), customizeObject: unique('a', [], String) })(config),
  mergeWithRules({ module: { rules: { test: rule, use: 'append' } } })(config),
  b.createConfig([b.setOutput('a'), b.devServer.proxy({}), b.env('a', [b.uglify()])]),
  evaluate({ actions: [actions, () => ({ own: (name: string) => ({ name }) })], target: 'a' }, config),
];
`;

const GLOBALS = `import 'webpkr/globals';
performance({ hints: false }); performance.now(); external('a'); devServer(() => open(true)); context(projectDir + srcDirs.js + String(cliArgs().a));`;

const BAD = [
  "mode('prod')",
  'filename(3)',
  'spec({ plugins: { $push: 1 } })',
  'spec({ plugins: { $push: [1] } })',
  'spec({ plugins: { $psuh: [] } })',
  "spec({ mode: 'none' })",
  "spec({ mode: { $set: 'prod' } })",
  "output({ filname: 'a' })",
  'extensions(1)',
  "chunks('some')",
  'port(true)',
  'use(1)',
  "rule({ enforce: 'first' })",
  "extend({ mode: 'prod' })",
  "edit({ plugin: 'A', loader: 'a' }, () => {})",
  'remove({})',
  "plugin(class { constructor(readonly size: number) {} apply() {} }, 'text')",
  "block('own', (size: number) => size)('text')",
  "block('own', () => {}, { commands: { own: () => 1 } })",
  'disable(1)',
  "move({ plugin: 'A' }, {})",
  "move({ entry: 'a' }, { after: { entry: 'b' } })",
  "current().mode === 'staging'",
];

/** `hook`, the edits and the strategies of merge. */
const HOOKS = `import webpkr, { hook } from 'webpkr';
import * as d from 'webpkr/dsl';
import { CustomizeRule } from 'webpkr/merge';
const change = hook(({ framework }) => {
  d.edit({ rule: 'a.js' }, () => { d.widen(() => d.include('a')); d.narrow(() => d.resourceQuery(/a/)); });
  d.swap({ loader: (path) => path.endsWith('a') }, () => d.use('b'));
  d.when(framework.isServer, () => d.remove({ entry: /a/ }));
  // @ts-expect-error
  d.remove({ entry: false });
  // @ts-expect-error
  d.widen({ include: 'a' });
});
export const own: { own: number }[] = change([{ own: 1 }], { isServer: true });
// @ts-expect-error
export const other: { other: number } = webpkr.hook('./script', { env: 'a' })({ own: 1 });
export const append: CustomizeRule.Append = CustomizeRule.Append;`;

test('right scripts compile, and wrong ones do not', async (t) => {
  const app = await installed(t, ['webpack', 'typescript', '@types/node'].map(locked));
  const examples = readdirSync(join(root, 'examples/app/webpkr')).map((name) => [
    `example/${name}`,
    readFileSync(join(root, 'examples/app/webpkr', name), 'utf8'),
  ]);
  const names = [...new Set(BAD.map((line) => line.split('(')[0]))];
  app.write({
    ...Object.fromEntries(examples),
    'good.mts': GOOD,
    'good.cts': GOOD,
    'globals.ts': GLOBALS,
    'hooks.ts': HOOKS,
    'without-dom.ts': "name('a'); export {}",
    'bad-imports.ts': `import { ${names} } from 'webpkr/dsl';\n${BAD.join(';\n')}`,
    'bad-globals.ts': `export {};\n${BAD.join(';\n')}`,
  });
  const expected = ['bad-globals.ts', 'bad-imports.ts'].flatMap((file) =>
    BAD.map((_, index) => `${file}:${index + 2}`),
  );
  const variants = [
    { module: 'node16', lib: ['es2022'] },
    { module: 'preserve', moduleResolution: 'bundler', lib: ['es2022'], skipLibCheck: true },
    { module: 'node16', lib: ['es2022', 'dom'] },
  ];
  for (const variant of variants) {
    const compilerOptions = {
      strict: true,
      noEmit: true,
      checkJs: true,
      moduleDetection: 'force',
      types: ['node'],
      ...variant,
    };
    app.write({
      'tsconfig.json': JSON.stringify({
        compilerOptions,
        exclude: ['node_modules', ...(variant.lib.includes('dom') ? ['without-dom.ts'] : [])],
      }),
    });
    const { all } = await app.node(['node_modules/typescript/bin/tsc']);
    const failed = new Set(
      [...all.matchAll(/^(\S+?)(?:\((\d+),\d+\))?:? ?error/gm)].map(([, file, line]) => `${file}:${line}`),
    );
    t.is(
      [...failed].join(),
      expected.join(),
      `${JSON.stringify(variant)}\n${all
        .split('\n')
        .filter((line) => /^[^b ]/.test(line))
        .join('\n')}`,
    );
  }
});

test('publint and are-the-types-wrong pass on the tarball', async (t) => {
  const tarball = await pack(t);
  for (const [tool, args] of [
    ['publint', ['--strict']],
    ['attw', []],
  ]) {
    const { status, all } = await run('npx', ['--no', '--', tool, tarball, ...args], {
      cwd: root,
      shell: process.platform === 'win32',
    });
    t.is(status, 0, all);
  }
});
