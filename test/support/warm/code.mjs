// Each program runs its modules anew, from code that is already compiled. Only those in KEPT pass to the next program.
import { readFileSync } from 'node:fs';
import Module, { createRequire, isBuiltin } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import vm from 'node:vm';
import { wrap } from './globals.mjs';

export const root = fileURLToPath(new URL('../../..', import.meta.url));
export const dist = join(root, 'dist');
export const packages = join(root, 'node_modules');

/** These files do not change while the tests run. */
function isInstalled(file) {
  return Boolean(file?.startsWith(packages) || file?.startsWith(dist));
}

/** These stay loaded. They are slow to set up, and keep nothing of a project's files or of the environment. */
const KEPT = [
  /\/(ajv|ajv-formats|ajv-keywords|schema-utils|webpack\/schemas)\/|(options|schema)\.json$/,
  /\/(acorn|@babel\/parser|caniuse-lite|semver|tapable|terser|webpack-sources)\//,
  // webpack knows each class of a plugin's modules by name, and takes no second one. keep-webpack.mjs has the rest.
  /\/webpack\/lib\/(?!index\.js)|\/mini-css-extract-plugin\//,
  // Its native half could not be loaded twice anyway.
  /\/@rspack\/(?!cli)/,
];

export function isKept(file) {
  return isInstalled(file) && KEPT.some((pattern) => pattern.test(file));
}

const PARAMETERS = ['exports', 'require', 'module', '__filename', '__dirname'];

/** Gives nothing for an ES module, and for a mistake, which Node is to report. */
function compile(code, filename) {
  try {
    const importModuleDynamically = vm.constants.USE_MAIN_CONTEXT_DEFAULT_LOADER;
    return vm.compileFunction(code, PARAMETERS, { filename, importModuleDynamically });
  } catch {
    return undefined;
  }
}

/** `keyOf` names the calls whose result stays the same. */
function remember(holder, name, keyOf) {
  const results = new Map();
  wrap(holder, name, (call, self, args) => {
    const key = keyOf(...args);
    if (!key) return call.apply(self, args);
    if (!results.has(key)) results.set(key, call.apply(self, args));
    return results.get(key);
  });
}

/**
 * `import` puts the files that a module exports again into the cache, before they run. A `require` that remembers such a
 * file from an earlier program would take it for a cycle. Without a parent, it remembers nothing.
 */
function loadReexportsWhole() {
  wrap(Module, '_load', (load, self, [request, parent, ...more]) => {
    const file = parent && !isBuiltin(request) && Module._resolveFilename(request, parent, false);
    return Module._cache[file]?.loaded === false ? load.call(self, file) : load.call(self, request, parent, ...more);
  });
}

/** Calls `onLasting` when a module is loaded that cannot be unloaded. Gives the function that unloads the others. */
export function keepCompiledCode(onLasting) {
  loadReexportsWhole();
  remember(Module, '_nodeModulePaths', (folder) => folder);
  remember(
    Module,
    '_resolveFilename',
    (request, parent, _, options) => !options && isInstalled(parent?.filename) && `${parent.path} ${request}`,
  );

  // The command's tracer stands between these two, and may change the code.
  const [texts, compiled] = [new Map(), new Map()];
  wrap(Module._extensions, '.js', (load, self, [module, file]) => {
    if (!compiled.get(file)?.run) return load.call(self, module, file);
    if (!texts.has(file)) texts.set(file, readFileSync(file, 'utf8'));
    return module._compile(texts.get(file), file);
  });
  wrap(Module.prototype, '_compile', (compileInNode, module, [code, file, format]) => {
    const isScript = format !== 'module';
    if (isScript && isInstalled(file) && compiled.get(file)?.code !== code)
      compiled.set(file, { run: compile(code, file), members: createRequire(file) });
    const known = compiled.get(file);
    if (known?.run) {
      // Next time this is the same string, which is quick to compare.
      known.code = code;
      const require = Object.assign((request) => module.require(request), known.members, { main: process.mainModule });
      return known.run.call(module.exports, module.exports, require, module, file, dirname(file));
    }
    if (!isKept(file) && !(isScript && compile(code, file))) onLasting();
    return compileInNode.call(module, code, file, format);
  });
  wrap(process, 'dlopen', (open, self, args) => {
    if (!isKept(args[1])) onLasting();
    return open.apply(self, args);
  });

  const { _stat } = Module;
  return () => {
    for (const file of Object.keys(Module._cache)) if (!isKept(file)) delete Module._cache[file];
    Module._pathCache = Object.create(null);
    // The guard may have set this. Node warns at the first time that anyone does.
    if (Module._stat !== _stat) Module._stat = _stat;
  };
}
