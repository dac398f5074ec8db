// Bundles src/ with Rollup. dist/ mirrors its folders, so the `require('../folder')` of a lazy.ts works as written.
import { existsSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { rollup } from 'rollup';
import ts from 'typescript';

/** Each file that Node loads has its price, so the folders that always load together share one. */
const SHARED = {
  engine: ['values', 'wording', 'source'],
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
