import { existsSync, readFileSync, realpathSync } from 'node:fs';
import Module from 'node:module';
import { createRequire, isBuiltin } from 'node:module';
import { dirname, isAbsolute, join, relative, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { decodeText, noteCompiledCode, toFile } from '../../core/lines';
import { messageOf, nameOf, SpecError, type AnyFunction, type Fields } from '../../core/values';
import { inNodeModules, OWN_FOLDER, upwards } from '../../webpack/project';
import { asCommonJs, asEsModule, isTranslated, namespaceOf } from './es-module';
import { locateSource } from './find-script';
import { bridge, compileWithNode, forgetRejection, resolveImport, throughHooks } from './node';
import { isTypeScript, throughPaths, withoutTypes } from './typescript';

/** What the loader needs from the evaluation. */
export interface Host {
  projectDir: string;
  /** Node's own `module.require`. Unset under a runner, such as Jest, that has a loader of its own. */
  nodeRequire: NodeJS.Module['require'] | undefined;
  /** `watch` gives a function that lets the changes to `process.env` since then outlast this evaluation. */
  variables: { watch(): (() => void) | undefined };
  /** Shows or hides the block globals. */
  showBlocks(wanted: boolean): void;
  /** How often code has looked for a block while they were hidden. */
  misses(): number;
  hintFor(name: string): string | undefined;
}

/** What an evaluation has loaded. */
export interface LoadedFiles {
  files: ReadonlySet<string>;
  /** What the script has asked for and left to Node: the main files of packages, mostly. */
  others: ReadonlySet<string>;
  /** Whether a compiler has made the imports of a script file into what Node can follow. */
  hasCompiledImports(): boolean;
}

/** The files of packages that call blocks as they load, or load one that does. They are script files from then on. */
const scriptPackages = new Set<string>();
const ours = new WeakSet<object>();
/** Errors from a block that was hidden. Node throws that of an ES module again, without running it. */
const missed = new WeakSet<object>();

/** Notes each ES module on the way to one of `callers`. Node has run them once and for all, and does not list them. */
function noteImporters(file: string, callers: ReadonlySet<string>, seen = new Set<string>()): boolean {
  if (seen.has(file) || !/\.m?js$/.test(file)) return scriptPackages.has(file);
  seen.add(file);
  const urls = asEsModule(readFileSync(file, 'utf8'), file)?.dependencies.map(({ specifier }) =>
    resolveImport(specifier, file),
  );
  const leading = urls?.filter((url) => noteImporters(toFile(url), callers, seen)) ?? [];
  return (callers.has(file) || leading.length > 0) && Boolean(scriptPackages.add(file));
}

/** The modules of one evaluation. It runs script files itself, with a `require` of their own, and leaves packages to Node. */
export class ScriptFiles implements LoadedFiles {
  readonly files = new Set<string>();
  readonly others = new Set<string>();
  private readonly modules = new Map<string, NodeJS.Module>();
  private readonly shadowed = new Map<string, NodeJS.Module | undefined>();
  /** While a package loads: the files on the stack whenever it has used the evaluation. */
  callers: Set<string> | undefined;
  private ended = false;

  constructor(private readonly host: Host) {}

  /** Gives Node's cache back as it was. Script files stand in it meanwhile, so that one can be deleted and run again. */
  end(): void {
    this.ended = true;
    for (const [file, module] of this.shadowed) {
      if (module) require.cache[file] = module;
      else delete require.cache[file];
    }
  }

  hasCompiledImports(): boolean {
    const hasImports = (file: string): boolean => /^\s*(import|export)\s/m.test(readFileSync(file, 'utf8'));
    return [...this.files].some(
      (file) => isTypeScript(file) || (!isTranslated(this.modules.get(file)?.exports) && hasImports(file)),
    );
  }

  /** Runs a script file, once in this evaluation. */
  run(file: string, suffix = ''): unknown {
    const id = file + suffix;
    const known = this.modules.get(id);
    if (known && (this.ended || !this.shadowed.has(id) || require.cache[id])) return known.exports;
    const module = Object.assign(new Module(id), {
      filename: file,
      paths: upwards(dirname(file)).map((dir) => join(dir, 'node_modules')),
    });
    // Not by assignment, which the getter of a runner's own class would refuse.
    Object.defineProperty(module, 'require', {
      value: (request: string) => this.require(request, module),
      writable: true,
    });
    ours.add(module);
    this.files.add(file);
    this.modules.set(id, module);
    if (this.host.nodeRequire && !this.ended) {
      if (!this.shadowed.has(id)) this.shadowed.set(id, require.cache[id]);
      require.cache[id] = module;
    }
    try {
      this.execute(module, suffix);
      module.loaded = true;
      return module.exports;
    } finally {
      if (!module.loaded) this.modules.delete(id);
    }
  }

  private execute(module: NodeJS.Module, suffix: string): void {
    const { filename: file } = module;
    const { nodeRequire, projectDir, hintFor } = this.host;
    if (file.endsWith('.json')) return void (module.exports = JSON.parse(decodeText(readFileSync(file))));
    const hooked = (): string | undefined =>
      nodeRequire && !process.versions.bun && !file.endsWith('.mjs') ? throughHooks(file) : undefined;
    const source = isTypeScript(file) ? this.hidingBlocks(() => withoutTypes(file, projectDir, hooked)) : hooked();
    let code = (source ?? readFileSync(file, 'utf8')).replace(/^\uFEFF/, ' ').replace(/^#!/, '//');
    noteCompiledCode(file, code);
    const url = pathToFileURL(file).href;
    const meta = {
      url: url + suffix,
      filename: file,
      dirname: dirname(file),
      resolve: (to: string) => this.urlOf(to, file),
    };
    Object.assign(module, { importMeta: meta });
    const translation = asEsModule(code, file.replace(/\.mts$/, '.ts'));
    if (translation)
      code = asCommonJs(module, translation, { meta, hintFor, namespace: (from) => this.import(from, module) });
    if (nodeRequire && !process.versions.bun) return void compileWithNode(module, code);
    // Only `eval` runs code in the runner's sandbox, with its `process`, its `RegExp` and the blocks.
    const run = (0, eval)(
      `(function (exports, require, module, __filename, __dirname) {${code}\n})\n//# sourceURL=${url}`,
    ) as AnyFunction;
    const { resolve, cache } = createRequire(file);
    run.call(
      module.exports,
      module.exports,
      Object.assign(module.require, { resolve, cache }),
      module,
      file,
      dirname(file),
    );
  }

  /** A package does not see the blocks: some tell their surroundings by globals such as `version` and `define`. */
  private hidingBlocks<T>(load: () => T, callers = new Set<string>()): T {
    const outer = this.callers;
    this.enter(callers);
    try {
      return load();
    } finally {
      this.enter(outer);
    }
  }

  /** Once a package has used the evaluation, it is known to be a script. */
  private enter(callers: Set<string> | undefined): void {
    this.callers = callers;
    if (!this.ended) this.host.showBlocks(callers?.size !== 0);
  }

  private loadPackage(file: string, load: () => unknown): unknown {
    const callers = new Set<string>();
    const misses = this.host.misses();
    const keepVariables = file in require.cache ? undefined : this.host.variables.watch();
    try {
      const exports = this.hidingBlocks(load, callers);
      if (callers.size === 0) {
        keepVariables?.();
        return exports;
      }
      if (!isAbsolute(file))
        throw new SpecError('This module calls blocks as it loads, and cannot run again.', {
          hint: 'Put it in a file.',
        });
      scriptPackages.add(file);
      if (this.host.nodeRequire) noteImporters(file, callers);
      this.modules.set(file, { exports } as NodeJS.Module);
      for (const caller of callers) this.enter(this.callers?.add(caller));
      return exports;
    } catch (thrown) {
      // A package that calls blocks as globals has failed at the first one, before it did anything to the log.
      if (this.host.misses() > misses && /^(Reference|Type)Error$/.test(nameOf(thrown))) missed.add(thrown as object);
      if (!missed.has(thrown as object) || callers.size > 0) throw thrown;
      forgetRejection(thrown);
      const exports = this.runPackage(file);
      scriptPackages.add(file);
      return exports;
    }
  }

  private runPackage(file: string): unknown {
    this.enter(this.callers?.add(file));
    return this.run(file);
  }

  /** Script files are those reached by a path that the runner has not loaded before, unless that leads into a package. */
  private isScript(file: string, parent: NodeJS.Module): boolean {
    const loaded = require.cache[file];
    if (!/\.([cm]?[jt]sx?|json)$/.test(file) || (loaded && !ours.has(loaded) && !scriptPackages.has(parent.filename)))
      return false;
    return ours.has(parent)
      ? !inNodeModules(relative(dirname(parent.filename), file))
      : !this.callers && !inNodeModules(file);
  }

  private load(file: string, local: boolean, parent: NodeJS.Module, load: () => unknown, suffix = ''): unknown {
    if (file.startsWith(OWN_FOLDER)) return load();
    if (scriptPackages.has(file)) return this.runPackage(file);
    if (local && this.isScript(file, parent)) return this.run(file, suffix);
    // What a package loads in turn, Node knows.
    const isScripts = ours.has(parent) || (!this.callers && !inNodeModules(parent.filename ?? ''));
    if (isScripts && isAbsolute(file)) this.others.add(file);
    return this.loadPackage(file, load);
  }

  require(request: string, parent: NodeJS.Module): unknown {
    const { nodeRequire } = this.host;
    const from = parent.filename ?? join(process.cwd(), 'webpkr.js');
    const load = (name = request): unknown =>
      nodeRequire ? nodeRequire.call(parent, name) : createRequire(from)(name);
    if (isBuiltin(request)) return load();
    const local = /^(\.\.?([\\/]|$)|#)/.test(request) || isAbsolute(request);
    const mapped = !local && ours.has(parent) && isTypeScript(from) && throughPaths(request, from);
    if (mapped) return this.load(mapped, true, parent, () => load(mapped));
    let file: string | undefined;
    try {
      file = createRequire(from).resolve(request);
    } catch {
      file = local && !this.callers ? locateSource(resolve(dirname(from), request)) : undefined;
    }
    // Without a file, the runner is about to say what is wrong.
    return file ? this.load(file, local, parent, load) : this.hidingBlocks(load);
  }

  /** Where an `import` in `file` leads. */
  urlOf(specifier: string, file: string): string {
    if (/^(\.{0,2}\/|file:|data:)/.test(specifier)) return new URL(specifier, pathToFileURL(file)).href;
    if (this.host.nodeRequire && !process.versions.bun) return this.hidingBlocks(() => resolveImport(specifier, file));
    return isBuiltin(specifier) ? specifier : pathToFileURL(createRequire(file).resolve(specifier)).href;
  }

  private import(specifier: string, parent: NodeJS.Module): Fields {
    if (isBuiltin(specifier)) return namespaceOf(require(specifier), false);
    let url: URL;
    try {
      url = new URL(this.urlOf(specifier, parent.filename));
    } catch (cause) {
      throw new SpecError(
        messageOf(cause)
          .split('\n')[0]!
          .replace(/ imported from .*/, ''),
        { cause },
      );
    }
    const path = toFile(url.href);
    if (url.protocol === 'file:' && !existsSync(path)) throw new SpecError(`Cannot find module '${specifier}'.`);
    const file = url.protocol === 'file:' ? realpathSync(path) : path;
    const load = (): unknown => {
      if (!this.host.nodeRequire || process.versions.bun || /\.(json|node)$/.test(file))
        return createRequire(parent.filename)(file);
      const { namespace } = bridge(parent.filename, `export * as namespace from ${JSON.stringify(url.href)};`) as {
        namespace: Fields;
      };
      // All that a CommonJS module has can be imported by name, also what Node cannot see in its text.
      const exports = namespace.default;
      const isField = (name: string): boolean =>
        [exports, undefined].includes(namespace[name]) || name in Object(exports);
      const isCommonJs =
        require.cache[file] && require.cache[file].exports === exports && Object.keys(namespace).every(isField);
      return isCommonJs ? exports : namespace;
    };
    const exports = this.load(file, /^(\.{0,2}\/|file:|#)/.test(specifier), parent, load, url.search + url.hash);
    return namespaceOf(exports, this.files.has(file));
  }
}
