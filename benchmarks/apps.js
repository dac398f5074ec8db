// Throwaway apps, and whole processes in them.
const { spawnSync } = require('node:child_process');
const { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { dirname, join } = require('node:path');
const { inTurns, node, ratios } = require('./rounds');

const root = dirname(__dirname);
const WEBPKR = join(root, 'dist/public/webpkr.js');
const WEBPACK = join(root, 'node_modules/webpack-cli/bin/cli.js');
const scratch = mkdtempSync(join(tmpdir(), 'webpkr-bench-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

function folderWith(name, files) {
  for (const [file, text] of Object.entries(files)) {
    mkdirSync(dirname(join(scratch, name, file)), { recursive: true });
    writeFileSync(join(scratch, name, file), text);
  }
  return join(scratch, name);
}

/** The time of the first command against that of the second, in each round. */
function against(cwd, rounds, ...commands) {
  const times = inTurns([0, 1], rounds, (index) => {
    const start = performance.now();
    node(commands[index], { cwd, stdio: 'pipe' });
    return performance.now() - start;
  });
  return ratios(times, 0, 1);
}

// A process that builds is ended from outside, so each tells its size as it goes.
const SIZE_PROBE = `const { openSync, writeSync } = require('fs')
  if (require('worker_threads').isMainThread) {
    const file = openSync('sizes/' + process.pid, 'w')
    const tell = () => writeSync(file, process.resourceUsage().maxRSS + ' ', 0)
    setInterval(tell, 20).unref()
    process.on('exit', tell)
  }`;

/** The peaks of a command's processes, added up. */
function peakMemory(cwd, command) {
  const folder = join(cwd, 'sizes');
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder);
  writeFileSync(join(cwd, 'size.js'), SIZE_PROBE);
  spawnSync(process.execPath, ['--require', './size.js', ...command], { cwd, stdio: 'ignore' });
  return readdirSync(folder).reduce((sum, name) => sum + parseInt(readFileSync(join(folder, name), 'utf8')), 0);
}

/** Installs webpkr and our dev dependencies, as links. */
function withPackages(app) {
  mkdirSync(join(app, 'node_modules'));
  symlinkSync(root, join(app, 'node_modules/webpkr'), 'junction');
  for (const name of readdirSync(join(root, 'node_modules')).filter((each) => !each.startsWith('.')))
    symlinkSync(join(root, 'node_modules', name), join(app, 'node_modules', name), 'junction');
  return app;
}

module.exports = { against, folderWith, peakMemory, root, withPackages, WEBPACK, WEBPKR };
