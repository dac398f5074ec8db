// Saved logs and snapshots.
const { spawnSync } = require('node:child_process');
const { cpSync } = require('node:fs');
const { join } = require('node:path');
const { against, folderWith, peakMemory, root, withPackages, WEBPKR } = require('./apps');
const { growth } = require('./probing');
const { inTurns, node, printMeasures, ratios } = require('./rounds');

const CHECK = [WEBPKR, 'snapshot', '--check'];
const DIFF = [WEBPKR, 'diff', 'development', 'production'];

function withSnapshot(app) {
  node([WEBPKR, 'snapshot'], { cwd: withPackages(app) });
  return app;
}

/** With `--env rename`, every fragment has another name than in the snapshot. */
function large(count) {
  const config = `const { contenders, partsOf } = require(${JSON.stringify(join(__dirname, 'contenders'))})
    module.exports = ({ rename }) => contenders.script()(partsOf(${count}, rename ? 'other' : 'name'))`;
  return withSnapshot(folderWith(`large-${count}`, { 'package.json': '{}', 'webpack.config.js': config }));
}

function example(name, more = {}) {
  const app = folderWith(name, { 'package.json': '{}' });
  for (const each of ['src', 'webpkr', 'webpack.config.js'])
    cpSync(join(root, 'examples/app', each), join(app, each), { recursive: true });
  return withSnapshot(folderWith(name, more));
}

const apps = { 1000: large(1000), 10000: large(10_000) };

function growthOfCheck(title, command, status) {
  const times = inTurns([1000, 10000], 3, (count) => {
    const start = performance.now();
    const result = spawnSync(process.execPath, command, { cwd: apps[count], stdio: 'ignore' });
    if (result.status !== status) throw new Error(`${title} ended with the status ${result.status}.`);
    return performance.now() - start;
  });
  const sizes = inTurns([1000, 10000], 3, (count) => peakMemory(apps[count], command));
  return [
    [`${title}, 1,000 to 10,000 fragments: time`, ratios(times, 10000, 1000)],
    ['the same: peak memory', ratios(sizes, 10000, 1000)],
  ];
}

const varying = example('varying', { 'webpkr/cache.js': "define('BUILT_AT', Date.now())" });

printMeasures([
  ...['saving', 'reading'].flatMap(growth),
  ...growthOfCheck('`--check`', CHECK, 0),
  ...growthOfCheck('`--check` where every fragment has changed', [...CHECK, '--env', 'rename'], 1),
  ['`--check` on the example app, against `diff development production`', against(example('steady'), 11, CHECK, DIFF)],
  ['the same on 1,000 fragments', against(apps[1000], 5, CHECK, DIFF)],
  ['the same on 10,000 fragments', against(apps[10000], 3, CHECK, DIFF)],
  ['the same on the example app with a value that varies', against(varying, 11, CHECK, DIFF)],
]);
