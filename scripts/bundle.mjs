// Bundles src/ with Rollup. dist/ mirrors its folders, so the `require('../folder')` of a lazy.ts works as written.
import { existsSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { rollup } from 'rollup';
import { minify } from 'terser';
import ts from 'typescript';

/** Each file that Node loads has its price, so the folders that load together share one. `merge` is small enough to. */
const SHARED = {
  engine: ['values', 'wording', 'source', 'merge'],
  webpack: ['project', 'commands'],
};

const compilerOptions = { target: ts.ScriptTarget.ES2023, module: ts.ModuleKind.Preserve, removeComments: true };

const typescript = {
  name: 'typescript',
  resolveId(request, importer) {
    if (!importer) return request;
    if (!request.startsWith('.')) return { id: request, external: true };
    const path = resolve(dirname(importer), request);
    return existsSync(`${path}.ts`) ? `${path}.ts` : join(path, 'index.ts');
  },
  transform: (code) => ts.transpileModule(code, { compilerOptions }).outputText,
};

/** Less text is less to parse and to collect at each start. Functions keep their names, and lines stay short. */
const shorter = {
  name: 'shorter',
  async renderChunk(code) {
    const format = { ascii_only: true, semicolons: false };
    return `${(await minify(code, { toplevel: true, keep_fnames: true, keep_classnames: true, compress: false, format })).code}\n`;
  },
};

function read(input) {
  return rollup({
    input,
    plugins: [typescript],
    treeshake: { moduleSideEffects: false },
    preserveEntrySignatures: 'allow-extension',
    onwarn(warning) {
      throw new Error(warning.message);
    },
  });
}

/** Writes a file for each of `entries`, which are paths in `src` without their extension, and one for each folder. */
export async function bundleForNode(src, dist, entries) {
  const input = Object.fromEntries(entries.map((name) => [name, join(src, `${name}.ts`)]));
  await (
    await read(input)
  ).write({
    dir: dist,
    format: 'cjs',
    plugins: [shorter],
    chunkFileNames: '[name].js',
    generatedCode: { constBindings: true },
    hoistTransitiveImports: false,
    externalLiveBindings: false,
    manualChunks(file) {
      const [folder, name] = relative(src, file).split(sep);
      if (folder === 'public' || (name !== 'index.ts' && Object.values(input).includes(file))) return undefined;
      return `${Object.keys(SHARED).find((host) => SHARED[host].includes(folder)) ?? folder}/index`;
    },
  });
}

/** Writes one script that needs nothing else. */
export async function bundleForBrowser(entry, file) {
  const { output } = await (await read(entry)).write({ file, format: 'iife' });
  if (output[0].imports.length > 0) throw new Error(`The page needs ${output[0].imports.join(', ')}.`);
}
