// Builds dist/: one file for each folder's index, since each file that Node loads costs every run some time.
import { execFileSync } from 'node:child_process';
import { appendFileSync, chmodSync, copyFileSync, existsSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, relative, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const require = createRequire(import.meta.url);
const root = fileURLToPath(new URL('..', import.meta.url));
const [src, dist] = [join(root, 'src'), join(root, 'dist')];

const publicFiles = readdirSync(join(src, 'public'))
  .filter((name) => name !== 'globals.ts')
  .map((name) => join(src, 'public', name));
const indexes = readdirSync(src, { recursive: true }).filter((file) => /(^|[\\/])index\.ts$/.test(file));
const entryPoints = [...new Set([...publicFiles, ...indexes.map((file) => join(src, file))])];

/** An import of a folder stays a `require` of that folder's bundle, so that each module exists once. */
function linkFolders(entryPoint) {
  return {
    name: 'link-folders',
    setup(builder) {
      builder.onResolve({ filter: /^\./ }, ({ path, resolveDir }) => {
        const index = join(resolve(resolveDir, path.replace(/engine\/portable$/, 'engine')), 'index.ts');
        if (!existsSync(index)) return undefined;
        const request = relative(dirname(entryPoint), index).replaceAll('\\', '/').replace(/\.ts$/, '.js');
        return { path: request.startsWith('.') ? request : `./${request}`, external: true };
      });
    },
  };
}

rmSync(dist, { recursive: true, force: true });
const common = { bundle: true, outbase: src, outdir: dist, logLevel: 'warning', absWorkingDir: root };
const forNode = { ...common, platform: 'node', target: 'node20', packages: 'external' };
await Promise.all(entryPoints.map((file) => build({ ...forNode, entryPoints: [file], plugins: [linkFolders(file)] })));

const page = join(src, 'report', 'page');
const pageFiles = ['main.ts', 'style.css', 'layout.html'].map((name) => join(page, name));
await build({ ...common, entryPoints: pageFiles, target: 'es2023', loader: { '.html': 'copy' } });
chmodSync(join(dist, 'public', 'webpkr.js'), 0o755);

// Node finds the named exports of a CommonJS file by reading its text, so they are spelt out where it cannot.
for (const name of ['index', 'dsl', 'merge']) {
  const file = join(dist, 'public', `${name}.js`);
  const names = Object.keys(require(file)).filter((key) => key !== 'default');
  appendFileSync(file, `0 && (module.exports = { ${names.join(', ')} });\n`);
}

execFileSync(process.execPath, [require.resolve('typescript/bin/tsc'), '--project', root], { stdio: 'inherit' });

// `webpkr/globals` is types only.
writeFileSync(join(dist, 'public', 'globals.js'), '');
copyFileSync(join(src, 'dsl', 'name-global.d.ts'), join(dist, 'dsl', 'name-global.d.ts'));
