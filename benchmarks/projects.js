// Whole processes in real projects: a small app, and Create React App, which is installed from the registry.
const { execFileSync } = require('node:child_process');
const { cpSync, symlinkSync } = require('node:fs');
const { join } = require('node:path');
const { against, folderWith, root, withPackages, WEBPACK, WEBPKR } = require('./apps');
const { inTurns, node, printMeasures } = require('./rounds');

function plainRules(count) {
  const rules = Array.from(
    { length: count },
    (_, n) => `{ test: /\\.e${n}$/, use: [{ loader: 'a', options: { n: ${n} } }] }`,
  );
  return `module.exports = { module: { rules: [\n${rules.join(',\n')}] } }`;
}

function smallApp() {
  const app = folderWith('small', {
    'package.json': '{}',
    'src/index.js': "import './a.css'; console.log('hello')",
    'src/a.css': 'h1 { color: red }',
    'plain.js': `module.exports = { mode: 'production', entry: './src/index.js', output: { filename: 'app.js' },
      module: { rules: [{ test: /\\.css$/, use: ['style-loader', 'css-loader'] }] } }`,
    'script.js': "module.exports = require('webpkr')({ projectDir: __dirname })",
    'webpkr.js': `mode('production'); entry('./src/index.js'); output(() => filename('app.js'))
      module$(() => rule(() => { test(/\\.css$/); use('style-loader'); use('css-loader') }))`,
    'rules-1000.js': plainRules(1000),
    'rules-10000.js': plainRules(10_000),
  });
  withPackages(app);
  const large = join(__dirname, 'large.config.js');
  const evaluation = ['-e', `require(${JSON.stringify(large)})()`];
  const explain = (path, config) => [WEBPKR, 'explain', path, '-c', config];
  const traced = (count) => explain('module.rules[500].test', `rules-${count}.js`);
  return [
    [
      'a whole webpack-cli build with a script, against the same plain config',
      against(app, 21, [WEBPACK, '-c', 'script.js'], [WEBPACK, '-c', 'plain.js']),
    ],
    [
      '`check` on a plain config, against `webpack configtest`',
      against(app, 21, [WEBPKR, 'check', '-c', 'plain.js'], [WEBPACK, 'configtest', 'plain.js']),
    ],
    ['`explain` on a plain config of 10,000 rules, against 1,000', against(app, 5, traced(10_000), traced(1000))],
    ...[['explain', 'module.rules[500].use[0]'], ['check', '--ignore', 'unresolved-loader'], ['report']].map(
      (words) => {
        const on = (count) => [WEBPKR, ...words, '-c', large, '--env', `fragments=${count}`];
        return [
          `\`${words[0]}\` on a script of 10,000 fragments, against 1,000`,
          against(app, 3, on(10_000), on(1000)),
        ];
      },
    ),
    [
      '`explain` of one loader in a script of 1,000 fragments, against an evaluation',
      against(app, 5, explain('module.rules[500].use[0]', large), evaluation),
    ],
    [
      '`explain` of a list with 1,000 writes, against an evaluation',
      against(app, 5, explain('resolve.extensions', large), evaluation),
    ],
  ];
}

function createReactApp() {
  const load =
    "process.env.NODE_ENV = 'production'; const config = require('react-scripts/config/webpack.config')('production');";
  const app = folderWith('cra', {
    'package.json': '{ "name": "app", "browserslist": ["chrome 100"] }',
    'public/index.html': '',
    'src/index.js': '',
    'load.js': `${load} module.exports = config`,
    'hook.js': `const start = performance.now(); ${load} const loaded = performance.now();
      require('webpkr').hook(() => {})(config); console.log((performance.now() - loaded) / (loaded - start))`,
    // Ends react-scripts where the command does.
    'stop.js': `const file = require.resolve('webpack');
      if (process.argv[1].endsWith('build.js'))
        require.cache[file] = { loaded: true, exports: new Proxy(require(file), { apply: () => process.exit() }) }`,
  });
  const packages = ['react-scripts@5.0.1', 'react@18.3.1', 'react-dom@18.3.1', 'typescript@4.9.5'];
  execFileSync('npm', ['install', '--silent', '--no-audit', '--no-fund', ...packages], { cwd: app });
  for (const name of ['dist', 'package.json'])
    cpSync(join(root, name), join(app, 'node_modules/webpkr', name), { recursive: true });
  symlinkSync(join(root, 'node_modules'), join(app, 'node_modules/webpkr/node_modules'), 'junction');
  const explain = [join(app, 'node_modules/webpkr/dist/public/webpkr.js'), 'explain', 'output.filename'];
  const tool = [
    '-e',
    `process.env.NODE_OPTIONS = '-r ./stop.js'; process.argv.push('', 'build'); require('react-scripts/bin/react-scripts')`,
  ];
  return [
    [
      "an empty `hook` on react-scripts' config, against loading that config",
      inTurns(['hook.js'], 11, (file) => Number(node([file], { cwd: app })))['hook.js'],
    ],
    [
      "`explain` on react-scripts' config, against loading it",
      against(app, 11, [...explain, '-c', 'load.js'], ['load.js']),
    ],
    [
      '`explain -- react-scripts build`, against the tool up to that point',
      against(app, 11, [...explain, '--', 'react-scripts', 'build'], tool),
    ],
  ];
}

printMeasures([...smallApp(), ...createReactApp()]);
