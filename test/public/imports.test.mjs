import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { project, root, text } from '../support/project.mjs';

test('using webpkr or webpkr/merge loads nothing of the debugger', async (t) => {
  const app = project(t, {
    'webpkr.js': "define('A', '1'); module$(() => rule({ use: 'a' })); remove({ loader: 'a' })",
  });
  const loaded = await app.json(text`
    const config = require('webpkr')()()
    require('webpkr').hook(() => name('a'))(require('webpkr/merge').merge(config, { mode: 'none' }))
    console.log(JSON.stringify(Object.keys(require.cache)))`);
  const wings = loaded
    .filter((file) => file.startsWith(join(root, 'dist')))
    .map((file) => file.slice(root.length).split(/[\\/]/)[1]);
  t.deepEqual([...new Set(wings)].sort(), ['core', 'frontends', 'public', 'webpack']);
});

test('a stack through webpkr leads to code that reads as its source does', async (t) => {
  const stack = await project(t).json("require('webpkr')(() => console.log(JSON.stringify(new Error().stack)))()");
  const [, file, line] = /at runInScope \((.*):(\d+):\d+\)/.exec(stack);
  t.is(readFileSync(file, 'utf8').split('\n')[line - 1].trim(), 'const result = code();');
});
