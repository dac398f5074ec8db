// Each way to give the environment, through the real CLIs. The bundle prints the block that ran, and its own mode.
import test from 'ava';
import { BUNDLERS, project, text } from '../../support/project.mjs';

const SCRIPT = text`
  target('node')
  for (const name of ['development', 'production', 'staging']) {
    environments(name, () => entry(\`./\${name}.js\`))
  }
  notEnvironments(['development', 'production', 'staging'], () => entry('./none.js'))
  optimization(() => minimize(false))
  define('TOLD', JSON.stringify(current().mode))
  mode(cliArgs().own)
  plugin((compiler) => new compiler.webpack.DefinePlugin({ BUILT: JSON.stringify(compiler.options.mode ?? 'production') }).apply(compiler))`;

/** The flags, NODE_ENV, and the environment and the mode that come of them. */
const WAYS = [
  ['', undefined, 'production production'],
  ['--mode development', undefined, 'development development'],
  ['--mode production', 'development', 'production production'],
  ['--mode production', 'test', 'production production'],
  ['--mode production', 'staging', 'staging production'],
  ['', 'production', 'production production'],
  ['--env own=development', 'development', 'development development'],
  ['--env production', undefined, 'production production'],
  ['--env development', undefined, 'development development'],
  ['--env staging', undefined, 'staging production'],
  ['--env option=staging --mode development', 'production', 'staging development'],
];

/** Rspack's CLI fills in NODE_ENV, and does not take the mode from it. */
const OWN_WAYS = {
  webpack: [
    ['--config-node-env development', undefined, 'development development'],
    ['', 'development', 'development development'],
    ['--env own=development', undefined, 'development development'],
    ['--env own=none', undefined, 'none none'],
    ['--mode none', undefined, 'none none'],
  ],
  Rspack: [
    ['--node-env staging', undefined, 'staging production'],
    ['--node-env development', undefined, 'development production'],
    ['--node-env development --env own=development', undefined, 'development development'],
    ['--env own=development', undefined, 'production development'],
  ],
};

for (const [bundler, { config, build }] of Object.entries(BUNDLERS)) {
  test(`with ${bundler}, the environment agrees with the build`, async (t) => {
    const sources = ['development', 'production', 'staging', 'none'].map((name) => [
      `${name}.js`,
      `console.log('${name}', BUILT, TOLD)`,
    ]);
    const app = project(t, {
      ...Object.fromEntries(sources),
      [config]: `module.exports = (env, argv) => require('webpkr')({ env: env.option, bundler: '${bundler.toLowerCase()}' })(env, argv)`,
      'webpkr.js': SCRIPT,
    });
    for (const [flags, NODE_ENV, expected] of [...WAYS, ...OWN_WAYS[bundler]]) {
      const args = ['build', ...flags.split(' ').filter(Boolean)];
      const { status, all } = await build(app, args, { env: NODE_ENV && { NODE_ENV } });
      t.is(status, 0, all);
      t.is(await app.output(), `${expected} ${expected.split(' ')[1]}`, `NODE_ENV=${NODE_ENV} ${flags}`);
    }
  });
}
