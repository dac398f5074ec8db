// Builds dist/: the code for Node, the report's page, and the types.
import { execFileSync } from 'node:child_process';
import { appendFileSync, chmodSync, copyFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { bundleForBrowser, bundleForNode } from './bundle.mjs';

const require = createRequire(import.meta.url);
const root = fileURLToPath(new URL('..', import.meta.url));
const [src, dist] = [join(root, 'src'), join(root, 'dist')];

rmSync(dist, { recursive: true, force: true });

const PUBLIC = ['index', 'dsl', 'log', 'merge', 'blocks', 'presets', 'webpkr'];
/** The folders that a lazy.ts requires. */
const LAZY = [
  'lines',
  'history',
  'rules',
  'edits',
  'schema',
  'functional-blocks',
  'loading',
  'trace',
  'check',
  'report',
];
/** The files that a neighbour requires when it first needs them. */
const LAZY_FILES = ['engine/user-function', 'merge/rule-merge', 'merge/smart-rules', 'merge/smart-loaders'];
/** The files that other processes and threads start from. */
const STARTS = [
  'cli/answering-process',
  'cli/configs/script-config',
  'cli/tool/preload',
  'cli/tool/rspack-hooks',
  'trace/es-module-hooks',
];
await bundleForNode(src, dist, [
  ...PUBLIC.map((name) => `public/${name}`),
  ...LAZY.map((folder) => `${folder}/index`),
  ...LAZY_FILES,
  ...STARTS,
]);
chmodSync(join(dist, 'public', 'webpkr.js'), 0o755);

// Node finds the named exports of a CommonJS file by reading its text, so they are spelt out where it cannot.
for (const file of ['index', 'dsl', 'merge'].map((name) => join(dist, 'public', `${name}.js`))) {
  const exported = Object.keys(require(file)).filter((key) => key !== 'default');
  appendFileSync(file, `0 && (module.exports = { ${exported.join(', ')} });\n`);
}

const page = join('report', 'page');
await bundleForBrowser(join(src, page, 'main.ts'), join(dist, page, 'main.js'));
for (const name of ['style.css', 'layout.html']) copyFileSync(join(src, page, name), join(dist, page, name));

execFileSync(process.execPath, [require.resolve('typescript/bin/tsc'), '--project', root], { stdio: 'inherit' });

// `webpkr/globals` is types only.
writeFileSync(join(dist, 'public', 'globals.js'), '');
copyFileSync(join(src, 'dsl', 'name-global.d.ts'), join(dist, 'dsl', 'name-global.d.ts'));
