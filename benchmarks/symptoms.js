// The commands that ask the bundler: `why`, `check --build` and `bisect`.
const { spawnSync } = require('node:child_process');
const { cpSync, readFileSync } = require('node:fs');
const { join } = require('node:path');
const { against, folderWith, root, withPackages, WEBPACK, WEBPKR } = require('./apps');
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
  return [
    [
      '`why --from`, against a build of one line with the same config',
      against(app, ROUNDS, [WEBPKR, 'why', 'fast-check', '--from', 'src/index.js'], [WEBPACK, '--env', 'line']),
    ],
    ['`check --build`, against the production build', against(app, ROUNDS, [WEBPKR, 'check', '--build'], [WEBPACK])],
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
      // The process that builds is ended from outside, so it tells its size as it goes.
      'size.js': `const { openSync, writeSync } = require('fs'); const file = openSync('size', 'w')
        if (process.argv[1].includes('answering')) setInterval(() => writeSync(file, process.resourceUsage().maxRSS + ' ', 0), 20).unref()`,
      'webpack.config.js': "module.exports = { mode: 'none', resolve: { extensions: ['.js'] } }",
    });
  }
  const apps = { 200: withPackages(appOf(200)), 2000: withPackages(appOf(2000)) };
  const sizes = { 200: [], 2000: [] };
  const times = inTurns([200, 2000], 3, (count) => {
    const start = performance.now();
    const findings = ask(apps[count], ['check', '--build'], ['--require', './size.js']);
    if (findings.length !== 1) throw new Error(`${count} modules gave ${findings.length} findings.`);
    sizes[count].push(parseInt(readFileSync(join(apps[count], 'size'), 'utf8')));
    return performance.now() - start;
  });
  return [
    ['`check --build`, 2,000 modules that fail for one cause against 200: time', ratios(times, 2000, 200)],
    ['the same: peak memory', ratios(sizes, 2000, 200)],
  ];
}

function ask(cwd, words, nodeFlags = []) {
  return JSON.parse(
    spawnSync(process.execPath, [...nodeFlags, WEBPKR, ...words, '--json'], { cwd, encoding: 'utf8' }).stdout,
  );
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

printMeasures([...exampleApp(), ...appWithDependencies(), ...failingModules()]);
printTable(
  ['differences', 'builds', 'log2(n) + 5', "time that is not the bundler's or the test's"],
  [10, 100, 1000].map(bisection),
);
