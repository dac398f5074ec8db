// Builds the example app with webpack-cli in both environments, and prints each log: npm start
const { execFileSync } = require('node:child_process');
const { join } = require('node:path');

const webpackCli = require.resolve('webpack-cli/bin/cli.js');

for (const env of ['development', 'production']) {
  console.log(`\n── ${env} ──`);
  execFileSync(process.execPath, [webpackCli, '--output-path', join('build', env)], {
    cwd: join(__dirname, 'app'),
    env: { ...process.env, NODE_ENV: env, DEBUG: 'webpkr' },
    // The log goes to stderr, and belongs in order with webpack's output.
    stdio: ['ignore', 1, 1],
  });
}
