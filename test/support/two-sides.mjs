// Apps that work in development and fail in production, for bisect.
import { project, text } from './project.mjs';

/** `fields` start on line 6. */
export function twoSidedConfig(fields = '') {
  return text`
    const webpack = require(/rspack/.test(require('path').basename(__filename)) ? '@rspack/core' : 'webpack')
    module.exports = (env, { mode }) => ({
      mode,
      target: 'node',
      output: { filename: 'main.js', chunkFilename: mode === 'production' ? '[id].min.js' : '[id].js' },
      ${fields}
    })`;
}

export const NEEDS_A_CLASS_NAME = text`
  class Basket {}
  const name = (value) => value.constructor.name
  process.exitCode = name(new Basket()) === 'Basket' ? 0 : 1`;

/** An app that fails by the definition on line 6 of its config. */
export function definingApp(t, more = '', files = {}) {
  const fields = `plugins: [new webpack.DefinePlugin({ NAME: '"shop"', STATUS: mode === 'production' ? '1' : '0' })],\n${more}`;
  return project(t, {
    'webpack.config.js': twoSidedConfig(fields),
    'src/index.js': 'process.exitCode = STATUS',
    ...files,
  });
}

export const BISECT = ['bisect', 'development', 'production'];
export const RUN_IT = ['--test', 'node dist/main.js'];
