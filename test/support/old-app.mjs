// An app that the configs in fixtures/old-configs build. What it prints shows the order of the loaders.
import { readFileSync } from 'node:fs';
import { text } from './project.mjs';

const fixture = (name) => readFileSync(new URL(`../fixtures/old-configs/${name}.js`, import.meta.url), 'utf8');

export const PRINTED = 'p own words first middle last 1';

export function oldApp(version) {
  return {
    'webpack.config.js': fixture(`webpack-${version}`),
    'common.js': fixture('common'),
    'mark.js': "module.exports = function (text) { return text + ' ' + this.query.slice(1) }",
    'wrap.js': "module.exports = function (text) { return 'module.exports = ' + JSON.stringify(text) }",
    'lib/own.js': "module.exports = 'own'",
    'src/a.txt': 'words',
    'src/data.json': '{ "one": 1 }',
    'src/view.jsx': text`
      /** @jsxRuntime classic */
      var React = { createElement: function (tag) { return tag } }
      module.exports = <p />`,
    'src/index.js':
      "console.log([require('./view'), require('own'), require('./a.txt'), require('./data.json').one].join(' '))",
  };
}

/** A package that has only what `check` looks at. */
export function fake(name, version, code = 'module.exports = (code) => code', fields = {}) {
  return {
    [`node_modules/${name}/package.json`]: JSON.stringify({ name, version, ...fields }),
    [`node_modules/${name}/index.js`]: code,
  };
}
