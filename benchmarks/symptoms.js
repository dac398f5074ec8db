// The commands that ask the bundler: `why`, `check --build`, `check --run` and `bisect`.
const { spawnSync } = require('node:child_process');
const { cpSync } = require('node:fs');
const { join } = require('node:path');
const { against, folderWith, peakMemory, root, withPackages, WEBPACK, WEBPKR } = require('./apps');
const { inTurns, printMeasures, printTable, ratios, short } = require('./rounds');

const ROUNDS = 5;

function exampleApp() {
  const app = withPackages(folderWith('example', { 'package.json': '{}', 'line.js': 'console.log(1)' }));
  for (const name of ['src', 'webpkr', 'webpack.config.js'])
    cpSync(join(root, 'examples/app', name), join(app, name), { recursive: true });
  const build = [WEBPACK, '--entry-reset', '--entry', './line.js'];
  return [['explain', 'output.filename'], ['check']].map((words) => [
    `\`${words[0]}\` on the example app, against a build of one line with the same config`,
    against(app, ROUNDS, [WEBPKR, ...words], build),
  ]);
}

function appWithPlugins() {
  const app = folderWith('plugins', {
    'package.json': '{}',
    'src/index.js': "import './a.css'; import './line.js'",
    'src/line.js': 'console.log(1)',
    'src/a.css': 'h1 { color: red }',
    'webpack.config.js': `const Extract = require('mini-css-extract-plugin')
      const Html = require('html-webpack-plugin')
      module.exports = { mode: 'production', output: { filename: '[name].[contenthash].js' }, plugins: [new Extract(), new Html()],
        module: { rules: [
          { test: /\\.js$/, exclude: /node_modules/, loader: 'babel-loader', options: { presets: ['@babel/preset-env'] } },
          { test: /\\.css$/, use: [Extract.loader, 'css-loader'] },
        ] } }`,
  });
  withPackages(app);
  const build = [WEBPACK, '--entry-reset', '--entry', './src/line.js'];
  const questions = {
    explain: ['explain', 'output.filename'],
    check: ['check'],
    'why --from': ['why', './line.js', '--from', 'src/index.js'],
  };
  return Object.entries(questions).map(([name, words]) => [
    `\`${name}\` on an app with Babel, the CSS extractor and a page, against the same`,
    against(app, ROUNDS, [WEBPKR, ...words], build),
  ]);
}

function appWithDependencies() {
  const app = folderWith('real', {
    'package.json': '{}',
    'src/index.js':
      "import * as fc from 'fast-check'; import * as parser from '@babel/parser'; import './a.css'; console.log(fc, parser)",
    'src/line.js': 'console.log(1)',
    'src/a.css': 'h1 { color: red }',
    'webpack.config.js': `module.exports = (env) => ({ mode: 'production', entry: env.line ? './src/line.js' : './src/index.js', performance: false,
      module: { rules: [{ test: /\\.css$/, use: ['style-loader', 'css-loader'] }] } })`,
  });
  withPackages(app);
  const builds = [[WEBPKR, 'check', '--build'], [WEBPACK]];
  const sizes = inTurns([0, 1], 3, (index) => peakMemory(app, builds[index]));
  return [
    [
      '`why --from`, against a build of one line with the same config',
      against(app, ROUNDS, [WEBPKR, 'why', 'fast-check', '--from', 'src/index.js'], [WEBPACK, '--env', 'line']),
    ],
    ['`check --build`, against the production build', against(app, ROUNDS, ...builds)],
    ['the same: peak memory', ratios(sizes, 0, 1)],
  ];
}

/** It names Terser, since this app does not run after the default minimizer of webpack 5.114. */
function healthyPage() {
  const app = folderWith('page', {
    'package.json': '{}',
    'src/index.js': `import * as fc from 'fast-check'; import * as parser from '@babel/parser'; import './a.css'
      import * as dom from 'react-dom/client'
      document.body.append(Object.keys({ ...fc, ...parser, ...dom, ...<p /> }).join(' '))`,
    'src/a.css': 'h1 { color: red }',
    'webpack.config.js': `const Html = require('html-webpack-plugin')
      const Terser = require('terser-webpack-plugin')
      module.exports = { mode: 'production', performance: false, plugins: [new Html()], optimization: { minimizer: [new Terser()] }, module: { rules: [
        { test: /\\.js$/, exclude: /node_modules/, loader: 'babel-loader', options: { presets: [['@babel/preset-react', { runtime: 'automatic' }]] } },
        { test: /\\.css$/, use: ['style-loader', 'css-loader'] },
      ] } }`,
  });
  const times = against(withPackages(app), ROUNDS, [WEBPKR, 'check', '--run'], [WEBPACK]);
  return [
    ['`check --run` on a healthy app with Babel, styles and three packages, against the production build', times],
  ];
}

function failingModules() {
  function appOf(count) {
    const names = Array.from({ length: count }, (_, n) => `m${n}`);
    const files = names.flatMap((name) => [
      [`src/${name}.js`, `import './${name}-view'`],
      [`src/${name}-view.jsx`, ''],
    ]);
    return folderWith(`failing-${count}`, {
      ...Object.fromEntries(files),
      'package.json': '{}',
      'src/index.js': names.map((name) => `import './${name}.js'`).join('\n'),
      'webpack.config.js': "module.exports = { mode: 'none', resolve: { extensions: ['.js'] } }",
    });
  }
  const apps = { 200: withPackages(appOf(200)), 2000: withPackages(appOf(2000)) };
  const sizes = inTurns([200, 2000], 3, (count) => peakMemory(apps[count], [WEBPKR, 'check', '--build']));
  const times = inTurns([200, 2000], 3, (count) => {
    const start = performance.now();
    const findings = ask(apps[count], ['check', '--build']);
    if (findings.length !== 1) throw new Error(`${count} modules gave ${findings.length} findings.`);
    return performance.now() - start;
  });
  return [
    ['`check --build`, 2,000 modules that fail for one cause against 200: time', ratios(times, 2000, 200)],
    ['the same: peak memory', ratios(sizes, 2000, 200)],
  ];
}

function ask(cwd, words) {
  return JSON.parse(spawnSync(process.execPath, [WEBPKR, ...words, '--json'], { cwd, encoding: 'utf8' }).stdout);
}

function bisection(count) {
  const cause = Math.floor(count * 0.37);
  const side = (value) =>
    `module.exports = { mode: 'none', externals: {\n${Array.from({ length: count }, (_, n) => `e${n}: '${value}',\n`).join('')}} }`;
  const files = { 'good.js': side(0), 'bad.js': side(1), 'src/index.js': `process.exitCode = require('e${cause}')` };
  const app = withPackages(folderWith(`bisect-${count}`, { 'package.json': '{}', ...files }));
  const start = performance.now();
  const { causes, builds, secondsWorking } = ask(app, ['bisect', 'good.js', 'bad.js', '--test', 'node dist/main.js']);
  const seconds = (performance.now() - start) / 1000;
  if (causes[0].path !== `externals.e${cause}`) throw new Error(`bisect has named ${causes[0].path}.`);
  return [
    count.toLocaleString('en'),
    builds,
    short(Math.log2(count) + 5),
    `${Math.round(100 - (100 * secondsWorking) / seconds)}%`,
  ];
}

/** One of many rules makes the bundler drop a file that the page needs. */
function failingPage(count) {
  const cause = Math.floor(count * 0.37);
  const rules = Array.from(
    { length: count },
    (_, n) => `{ test: /\\.${n === cause ? 'js' : `x${n}`}$/, sideEffects: false }`,
  );
  const app = folderWith(`page-${count}`, {
    'package.json': '{}',
    'src/index.js': "import './setup'; document.body.append(window.shop.name)",
    'src/setup.js': "window.shop = { name: 'a' }",
    'webpack.config.js': `module.exports = { mode: 'production', module: { rules: [${rules}] } }`,
  });
  const { causes, builds } = ask(withPackages(app), ['bisect', '--run']);
  if (causes[0]?.path !== `module.rules[${cause}].sideEffects`)
    throw new Error(`The search has named ${causes[0]?.path}.`);
  return [count, builds];
}

printMeasures([...exampleApp(), ...appWithPlugins(), ...appWithDependencies(), ...healthyPage(), ...failingModules()]);
printTable(
  ['differences', 'builds', 'log2(n) + 5', "time that is not the bundler's or the test's"],
  [10, 100, 1000].map(bisection),
);
printTable(['rules, of which one breaks the page', 'builds of `--run`'], [10, 100].map(failingPage));
