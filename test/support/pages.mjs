// Projects that build a page, for the tests that open it.
import { renameSync, rmSync } from 'node:fs';
import { project, require, text } from './project.mjs';
import { headlessShell } from './warm/index.mjs';

// The report's tests take their browser from this variable.
if (process.env.CHROMIUM) process.env.CHROME_PATH = process.env.CHROMIUM;

/** For a file that is not about the browser itself. Its cold calls then open pages as warm ones do. */
export function useHeadlessShell() {
  if (headlessShell) process.env.CHROME_PATH ??= headlessShell;
}

export const PNG = Buffer.from(
  'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mP8z8BQDwAEhQGAhKmMIQAAAABJRU5ErkJggg==',
  'base64',
);

export const SHOW = "document.body.append('shown');";

/** A config with `fields` from line 5 on. Its page is the HTML plugin's, with these options, unless `page` is false. */
export function configWith(fields = '', { page = '', plugins = '', mode = 'production', bundler = 'webpack' } = {}) {
  const imports =
    bundler === 'webpack'
      ? "const bundler = require('webpack'), Html = require('html-webpack-plugin');"
      : "const bundler = require('@rspack/core'), Html = bundler.HtmlRspackPlugin;";
  return `${imports}
module.exports = {
  mode: '${mode}',
  plugins: [${page === false ? '' : `new Html(${page}), `}${plugins}],
  ${fields}
};
`;
}

export function pageApp(t, files, fields, how) {
  return project(t, {
    'src/index.js': SHOW,
    [`${how?.bundler ?? 'webpack'}.config.js`]: configWith(fields, how),
    ...files,
  });
}

/** An app whose code can read which `load` of the page this is, counted in each process. The driver is the real one. */
export function countingApp(t, code) {
  const files = {
    'src/index.js': `${code}\n${SHOW}`,
    'node_modules/counting/package.json': '{}',
    'node_modules/counting/index.js': text`
      const { chromium } = require(${JSON.stringify(require.resolve('playwright-core'))})
      let load = 0
      async function launch(options) {
        const browser = await chromium.launch(options)
        async function newContext(options) {
          const context = await browser.newContext(options)
          await context.addInitScript('window.load = ' + ++load)
          return context
        }
        return { newContext }
      }
      exports.chromium = { launch }`,
  };
  const app = pageApp(t, files, "output: { filename: 'shop.js' },", { mode: 'none' });
  rmSync(app.path('node_modules/playwright-core'));
  renameSync(app.path('node_modules/counting'), app.path('node_modules/playwright-core'));
  return app;
}

/** The findings of `check --run`, with its status and its notes. */
export async function checkRun(app, ...flags) {
  const { stdout, stderr, status, all } = await app.webpkr(['check', '--run', '--json', ...flags]);
  if (!stdout) throw new Error(all);
  return { findings: JSON.parse(stdout), notes: stderr, status, all };
}

/** A line as `file:line`, from the project's folder. */
export function placeIn(app, source) {
  return source && `${source.file.slice(app.dir.length + 1)}:${source.line}`;
}
