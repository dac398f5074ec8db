// Bundles src/ for Node. Every webpack run pays for each file that is loaded and for each byte that is parsed, so the
// code is put in a few chunks by when it is needed, and a chunk is loaded when one of its exports is first used.
import { existsSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { transform } from 'esbuild';
import { rollup } from 'rollup';

/** The first pattern that a file matches decides. Any other file goes into the chunk of its folder. */
const CHUNKS = {
  messages: /^(engine\/(show|format|table|source-lines|nearest)|dsl\/mistakes|webpack\/successors)$/,
  'source-maps': /^engine\/source-maps$/,
  tracing: /^engine\/(align|between|blame|changes|equal|history)$/,
  selectors: /^webpack\/(aliases|conditions|edits|externals|loaders|rules|selectors)$/,
  schema: /^webpack\/schema\//,
  'es-modules': /^dsl\/loading\/es-module\//,
  'merge-rules': /^merge\/(rule-merge|smart-)/,
  webpackrc: /^presets\/read-file$/,
};

const typescript = {
  name: 'typescript',
  resolveId(request, importer) {
    if (!importer) return request;
    if (!request.startsWith('.')) return { id: request, external: true };
    const path = resolve(dirname(importer), request);
    return existsSync(`${path}.ts`) ? `${path}.ts` : join(path, 'index.ts');
  },
  async transform(code) {
    const tsconfigRaw = { compilerOptions: { useDefineForClassFields: true } };
    return (await transform(code, { loader: 'ts', target: 'node20', tsconfigRaw })).code;
  },
};

const lazyChunks = {
  name: 'lazy-chunks',
  renderChunk: (code) =>
    code.replace(
      /^const (\S+) = (require\('\.[^']+'\));$/gm,
      (_, name, load) => `let ${name} = new Proxy({}, { get: (_, key) => (${name} = ${load})[key] });`,
    ),
};

/** Writes each of `entries`, which gives the source file for an output name, and the chunks that they share. */
export async function bundle(src, dist, entries) {
  const build = await rollup({
    input: entries,
    plugins: [typescript, lazyChunks],
    treeshake: { moduleSideEffects: false },
    onwarn(warning) {
      // Chunks may refer to each other, since none is loaded before it is used.
      if (!warning.code.startsWith('CIRCULAR')) throw new Error(warning.message);
    },
  });
  await build.write({
    dir: dist,
    format: 'cjs',
    chunkFileNames: 'chunks/[name].js',
    generatedCode: { constBindings: true },
    hoistTransitiveImports: false,
    externalLiveBindings: false,
    manualChunks(file) {
      const name = relative(src, file).replaceAll('\\', '/').replace(/\.ts$/, '');
      if (Object.values(entries).includes(file)) return undefined;
      return Object.keys(CHUNKS).find((chunk) => CHUNKS[chunk].test(name)) ?? name.split('/')[0];
    },
  });
}
