// Builds dist/: the code for Node, the report's page, and the types.
import { execFileSync } from 'node:child_process';
import { appendFileSync, chmodSync, copyFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { bundle } from './bundle.mjs';

const require = createRequire(import.meta.url);
const root = fileURLToPath(new URL('..', import.meta.url));
const [src, dist] = [join(root, 'src'), join(root, 'dist')];

rmSync(dist, { recursive: true, force: true });

const names = ['index', 'dsl', 'log', 'merge', 'blocks', 'presets', 'webpkr'];
await bundle(src, dist, {
  ...Object.fromEntries(names.map((name) => [`public/${name}`, join(src, 'public', `${name}.ts`)])),
  'chunks/portrait-process': join(src, 'cli', 'portrait-process.ts'),
});
chmodSync(join(dist, 'public', 'webpkr.js'), 0o755);

// Node finds the named exports of a CommonJS file by reading its text, so they are spelt out where it cannot.
for (const file of ['index', 'dsl', 'merge'].map((name) => join(dist, 'public', `${name}.js`))) {
  const exported = Object.keys(require(file)).filter((key) => key !== 'default');
  appendFileSync(file, `0 && (module.exports = { ${exported.join(', ')} });\n`);
}

await build({
  entryPoints: ['main.ts', 'style.css', 'layout.html'].map((name) => join(src, 'report', 'page', name)),
  outdir: join(dist, 'chunks', 'page'),
  absWorkingDir: root,
  bundle: true,
  target: 'es2023',
  loader: { '.html': 'copy' },
});

execFileSync(process.execPath, [require.resolve('typescript/bin/tsc'), '--project', root], { stdio: 'inherit' });

// `webpkr/globals` is types only.
writeFileSync(join(dist, 'public', 'globals.js'), '');
copyFileSync(join(src, 'dsl', 'name-global.d.ts'), join(dist, 'dsl', 'name-global.d.ts'));
