// For each cause of a symptom: a project that has it, and the change that makes a correct twin.
import { symlinkSync } from 'node:fs';
import { project, text } from './project.mjs';

const manifest = (name, more) => ({
  [`node_modules/${name}/package.json`]: JSON.stringify({ name: name.split('/').pop(), version: '1.0.0', ...more }),
});
const UNRESOLVED = /Can't resolve/;
const UNPARSED = /Module parse failed/;
const BABEL = "loader: 'babel-loader', options: { presets: [require.resolve('@babel/preset-react')] }";

/**
 * `wrong` and `right` are the fields on line 3 of the config, and `mended` the files that the twin changes. `at` is the
 * line that is to be named, if any. `symptom` is what a real build prints, or what its bundle does.
 */
export const SYMPTOMS = {
  'a missing extension': {
    files: { 'src/index.js': "import './App'", 'src/App.jsx': '' },
    wrong: "resolve: { extensions: ['.js'] }",
    right: "resolve: { extensions: ['.js', '.jsx'] }",
    ...{
      id: 'unresolved-import',
      says: /'\.\/App' in src.index\.js:1 .* src.App\.jsx exists, but '\.jsx' is not in/,
      at: 'config.js:3',
      symptom: UNRESOLVED,
      hasFix: true,
    },
  },
  fullySpecified: {
    files: {
      'src/index.js': "import 'strict'",
      ...manifest('strict', { type: 'module' }),
      'node_modules/strict/index.js': "import './part'",
      'node_modules/strict/part.js': '',
    },
    right: 'module: { rules: [{ test: /js$/, resolve: { fullySpecified: false } }] }',
    ...{ id: 'unresolved-import', says: /fullySpecified/, symptom: UNRESOLVED, hasFix: true },
  },
  'a built-in of Node': {
    files: { 'src/index.js': "import 'zlib'" },
    wrong: "target: 'web'",
    right: "target: 'node'",
    ...{ id: 'unresolved-import', says: /built-in modules/, at: 'config.js:3', symptom: UNRESOLVED },
  },
  'a built-in with its scheme': {
    files: { 'src/index.js': "import 'node:zlib'" },
    right: "target: 'node'",
    ...{ id: 'unresolved-import', says: /built-in modules/, symptom: /Unhandled scheme/ },
  },
  'an alias that leads nowhere': {
    files: { 'src/index.js': "import '@c/Button'", 'src/components/Button.js': '' },
    wrong: "resolve: { alias: { '@c': __dirname + '/components' } }",
    right: "resolve: { alias: { '@c': __dirname + '/src/components' } }",
    ...{
      id: 'unresolved-import',
      says: /alias '@c' leads to .* does not exist/,
      at: 'config.js:3',
      symptom: /Can't resolve|Cannot find module/,
      beside: ['missing-folder'],
      hasFix: true,
    },
  },
  'an alias that was wiped': {
    files: { 'src/index.js': "import '@c/Button'", 'src/components/Button.js': '' },
    wrong:
      "resolve: { alias: { '@c': __dirname + '/src/components' } } }\nmodule.exports.resolve.alias = { lib: __dirname",
    right: "resolve: { alias: { '@c': __dirname + '/src/components' } }",
    ...{
      id: 'unresolved-import',
      says: /alias '@c' of .*config\.js:3 .* wiped/,
      at: 'config.js:4',
      symptom: UNRESOLVED,
      hasFix: true,
    },
  },
  ...Object.fromEntries(
    ['tsconfig.json', 'jsconfig.json'].map((file) => [
      `the paths of a ${file}`,
      {
        files: {
          'src/index.js': "import '~/a'",
          'src/a.js': '',
          [file]: '{ "compilerOptions": { "paths": {\n  "~/*": ["./src/*"] } } }',
        },
        wrong: 'resolve: { tsconfig: false }',
        right: "resolve: { alias: { '~': __dirname + '/src' } }",
        ...{
          id: 'unresolved-import',
          says: /'~\/\*' in .sconfig\.json makes it src.a\.js/,
          at: `${file}:2`,
          symptom: UNRESOLVED,
          hasFix: true,
        },
      },
    ]),
  ),
  'resolve.modules that hides nested packages': {
    files: {
      'src/index.js': "import 'outer'",
      'node_modules/outer/index.js': "import 'inner'",
      'node_modules/outer/node_modules/inner/index.js': '',
    },
    wrong: "resolve: { modules: [__dirname + '/node_modules'] }",
    right: "resolve: { modules: ['node_modules'] }",
    ...{
      id: 'unresolved-import',
      says: /resolve\.modules lacks/,
      at: 'config.js:3',
      symptom: UNRESOLVED,
      hasFix: true,
    },
  },
  'a condition of exports': {
    files: {
      'src/index.js': "import 'dual'",
      ...manifest('dual', { exports: { import: './a.js' } }),
      'node_modules/dual/a.js': '',
    },
    wrong: "resolve: { conditionNames: ['source'] }",
    right: "resolve: { conditionNames: ['source', '...'] }",
    ...{
      id: 'unresolved-import',
      says: /exports of dual need a condition/,
      at: 'config.js:3',
      symptom: /not exported|not defined by "exports"|Can't resolve/,
      hasFix: true,
    },
  },
  'letter case': {
    files: { 'src/index.js': "import './button'", 'src/Button.js': '' },
    mended: { 'src/index.js': "import './Button'" },
    ...{ id: 'unresolved-import', says: /another letter case\. The config is not at fault/, symptom: UNRESOLVED },
  },
  'a package that is not installed': {
    files: { 'src/index.js': "import 'absent/part'" },
    mended: { 'node_modules/absent/part.js': '' },
    ...{ id: 'unresolved-import', says: /absent is not installed\. The config is not at fault/, symptom: UNRESOLVED },
  },
  'a typo': {
    files: { 'src/index.js': "\nimport('./Buton')", 'src/Button.js': '' },
    mended: { 'src/index.js': "import('./Button')" },
    ...{
      id: 'unresolved-import',
      says: /index\.js:2 .*no file src.Buton\. The config is not at fault/,
      symptom: UNRESOLVED,
    },
  },
  'a file that no rule takes': {
    files: { 'src/index.js': "import './a.jsx'", 'src/a.jsx': 'export default <p />' },
    wrong: `module: { rules: [{ test: /\\.js$/, ${BABEL} }] }`,
    right: `module: { rules: [{ test: /\\.jsx?$/, ${BABEL} }] }`,
    ...{
      id: 'unparsed-file',
      says: /No rule gives src.a\.jsx .* nearest miss is module\.rules\[0\]\.test/,
      at: 'config.js:3',
      symptom: UNPARSED,
    },
  },
  'a linked package outside include': {
    files: {
      'src/index.js': "import 'kit'",
      '../kit/package.json': '{ "name": "kit" }',
      '../kit/index.js': 'export default <p />',
    },
    links: { 'node_modules/kit': '../kit' },
    wrong: `module: { rules: [{ test: /\\.js$/, include: __dirname + '/src', ${BABEL} }] }`,
    right: `module: { rules: [{ test: /\\.js$/, ${BABEL} }] }`,
    ...{
      id: 'unparsed-file',
      says: /linked package .*kit.*include leaves out/,
      at: 'config.js:3',
      symptom: UNPARSED,
      hasFix: true,
    },
  },
  'a loader that lacks the syntax': {
    files: { 'src/index.js': 'export default <p />' },
    wrong: "module: { rules: [{ test: /\\.js$/, loader: 'babel-loader' }] }",
    right: `module: { rules: [{ test: /\\.js$/, ${BABEL} }] }`,
    ...{
      id: 'unparsed-file',
      says: /babel-loader runs on src.index\.js, but is not set up for its JSX/,
      at: 'config.js:3',
      symptom: /'jsx' isn't currently enabled/,
    },
  },
  'a syntax error': {
    files: { 'src/index.js': '\nconst = 1' },
    mended: { 'src/index.js': '' },
    ...{ id: 'unparsed-file', says: /index\.js:2 has a syntax error.*not at fault/, symptom: UNPARSED },
  },
  'a loader that fails': {
    files: {
      'src/index.js': '',
      'own.js':
        'module.exports = function (code) { if (!this.getOptions().theme) throw new Error("no theme"); return code }',
    },
    wrong: "module: { rules: [{ loader: './own.js', options: {} }] }",
    right: "module: { rules: [{ loader: './own.js', options: { theme: 'dark' } }] }",
    ...{
      id: 'loader-failed',
      says: /own\.js fails on src.index\.js[^]*no theme/,
      at: 'config.js:3',
      symptom: /no theme/,
    },
  },
  'two copies of a package': {
    files: {
      'src/index.js': "import a from 'mobx'\nimport b from 'kit'\nconsole.log(a === b ? 'one' : 'two')",
      ...{ ...manifest('mobx'), ...manifest('kit/node_modules/mobx', { version: '1.1.0' }) },
      ...manifest('kit', { dependencies: { mobx: '^1.0.0' } }),
      'node_modules/mobx/index.js': 'export default {}',
      'node_modules/kit/index.js': "\nexport { default } from 'mobx'",
      'node_modules/kit/node_modules/mobx/index.js': 'export default {}',
    },
    right: "resolve: { alias: { mobx: __dirname + '/node_modules/mobx' } }",
    ...{
      id: 'duplicate-package',
      says: /mobx is in the build twice: 1\.0\.0 .* 1\.1\.0/,
      at: 'index.js:2',
      symptom: /^two$/m,
      hasFix: true,
    },
  },
  "a package's sideEffects": {
    files: {
      'package.json': '{\n"sideEffects": false }',
      'src/index.js': "import './setup.js'\nconsole.log(globalThis.ready ?? 'not ready')",
      'src/setup.js': "globalThis.ready = 'yes'",
    },
    wrong: 'optimization: { sideEffects: true }',
    right: 'optimization: { sideEffects: true }, module: { rules: [{ test: /setup/, sideEffects: true }] }',
    ...{
      id: 'dropped-import',
      says: /src.setup\.js is dropped/,
      at: 'package.json:2',
      symptom: /not ready/,
      hasFix: true,
    },
  },
  "a rule's sideEffects": {
    files: {
      'src/index.js': "import './setup.js'\nconsole.log(globalThis.ready ?? 'not ready')",
      'src/setup.js': "globalThis.ready = 'yes'",
    },
    wrong: 'optimization: { sideEffects: true }, module: { rules: [{ test: /setup/, sideEffects: false }] }',
    right: 'optimization: { sideEffects: true }',
    ...{
      id: 'dropped-import',
      says: /module\.rules\[0\]\.sideEffects says/,
      at: 'config.js:3',
      symptom: /not ready/,
      hasFix: true,
    },
  },
  'an export that is not there': {
    files: { 'src/index.js': "import { b } from './a.js'\nconsole.log(b)", 'src/a.js': 'export const a = 1' },
    mended: { 'src/a.js': 'export const b = 1' },
    ...{ id: 'build-problem', says: /index\.js:2: .*export 'b'/, symptom: /export 'b'/ },
  },
};

export function configWith(fields = '') {
  return text`
    module.exports = {
      mode: 'none',
      ${fields} }`;
}

export function projectWith(t, { files, links = {}, wrong }, configFile = 'webpack.config.js') {
  const app = project(t, { ...files, [configFile]: configWith(wrong) });
  for (const [link, target] of Object.entries(links)) symlinkSync(app.path(target), app.path(link), 'junction');
  return app;
}
