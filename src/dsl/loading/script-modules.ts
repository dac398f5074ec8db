import { createRequire } from 'node:module';
import { dirname, isAbsolute, relative, resolve, sep } from 'node:path';
import { formatFile, isObject, noteCompiledCode, Refusal } from '../../engine';
import { missedBlock, showingBlocks } from '../install-globals';
import { runEsModule } from './es-module/run';
import { locateScript } from './find-script';
import { hookLoader } from './hooks';
import { loader, type LoadedModule } from './node-internals';
import { isTypeScript, registerTypeScript, stripTypes } from './typescript';

const OWN_FOLDER = resolve(__dirname, '..') + sep;

/** Files that call blocks as they load, or require one that does. They run again even if they are in a package. */
const contributors = new Set<string>();

/** The ES packages that Node itself has run for scripts. Node cannot run them again, and does not show their imports. */
const nativeModules = new Set<string>();
/** Set once one of them has called blocks. From then on, ES packages go through our loader too. */
let distrustNative = false;

let active: ScriptModules | undefined;

function inNodeModules(path: string): boolean {
  return path.split(sep).includes('node_modules');
}

function evict(file: string): LoadedModule | undefined {
  const module = loader._cache[file];
  delete loader._cache[file];
  return module;
}

/**
 * Loads the modules of one evaluation. Script files are taken out of Node's cache afterwards, so that the next
 * evaluation runs them again. Packages stay.
 */
export class ScriptModules {
  readonly files = new Set<string>();
  private inPackage = false;
  private readonly parents = new Set<LoadedModule>();
  private unregisterTypeScript: (() => void) | undefined;
  private spentNative = false;
  private otherUses = 0;

  constructor(
    private readonly projectDir: string,
    private readonly evaluation: { readonly calls: number },
  ) {}

  /** Notes that the file being loaded depends on this evaluation in some other way than by calling a block. */
  noteUse(): void {
    this.otherUses++;
  }

  private get uses(): number {
    return this.evaluation.calls + this.otherUses;
  }

  load(file: string): unknown {
    const require = createRequire(file);
    if (isTypeScript(file)) this.enableTypeScript();
    // Scripts may live in a package, and may have been required before for what they export.
    const real = require.resolve(file);
    this.files.add(real);
    evict(real);
    return require(real);
  }

  /** Runs `work` with Node's loader watched. An evaluation further out gets its own modules back afterwards. */
  watch<T>(work: () => T): T {
    const outer = active;
    const setAside = [...(outer?.files ?? [])].map((file) => [file, evict(file)] as const);
    const unhook = outer ? undefined : hookLoader(() => active);
    // eslint-disable-next-line @typescript-eslint/no-this-alias -- the hooks are shared, and serve the innermost evaluation
    active = this;
    try {
      return work();
    } finally {
      active = outer;
      distrustNative ||= this.spentNative;
      this.unregisterTypeScript?.();
      unhook?.();
      const evicted = new Set([...this.files].map(evict));
      for (const parent of this.parents)
        parent.children = parent.children.filter((child) => !evicted.has(child as LoadedModule));
      for (const [file, module] of setAside) if (module) loader._cache[file] = module;
    }
  }

  /**
   * Runs `work`, which loads a package or, if not `inPackage`, a script file. A package does not see the blocks: some
   * tell their surroundings by globals such as `version` and `define`.
   */
  private as<T>(inPackage: boolean, work: () => T): T {
    const before = this.inPackage;
    this.inPackage = inPackage;
    try {
      return showingBlocks(!inPackage, work);
    } finally {
      this.inPackage = before;
    }
  }

  private enableTypeScript(): void {
    this.unregisterTypeScript ??= this.as(true, () => registerTypeScript(this.projectDir));
  }

  private resolve(request: string, parent: LoadedModule | undefined, local: boolean): string | undefined {
    if (local && !this.unregisterTypeScript && parent?.filename) {
      const path = resolve(dirname(parent.filename), request);
      if (isTypeScript(locateScript(path) ?? locateScript(path.replace(/js$/, 'ts')) ?? '')) this.enableTypeScript();
    }
    try {
      return loader._resolveFilename(request, parent);
    } catch {
      // Node is about to say what is wrong.
      return undefined;
    }
  }

  require(request: string, parent: LoadedModule | undefined, load: () => unknown): unknown {
    const local = !this.inPackage && (/^(\.\.?([\\/]|$)|#)/.test(request) || isAbsolute(request));
    const file = this.resolve(request, parent, local);
    if (file === undefined || file.startsWith(OWN_FOLDER) || file.endsWith('.node')) return this.as(true, load);
    if (contributors.has(file)) this.noteUse();
    if (loader._cache[file]) return load();

    const way = parent && this.files.has(parent.filename) ? relative(dirname(parent.filename), file) : file;
    if (contributors.has(file) || (local && !inNodeModules(way))) this.files.add(file);
    if (parent?.children) this.parents.add(parent);
    const { uses } = this;
    let native = false;
    try {
      const exports = this.loadFile(file, load);
      native = isObject(exports) && (exports as { [Symbol.toStringTag]?: string })[Symbol.toStringTag] === 'Module';
      if (native && contributors.has(file)) {
        throw new Refusal(`${formatFile(file)} calls blocks as it loads, and this Node cannot run it a second time.`, {
          hint: 'Put its blocks in a function, export that, and call it.',
        });
      }
      if (native) nativeModules.add(file);
      return exports;
    } finally {
      if (this.uses > uses) this.noteContributor(file, native);
    }
  }

  /** A package that turns out to call blocks as globals is a script file after all, and starts again as one. */
  private loadFile(file: string, load: () => unknown): unknown {
    try {
      return this.as(!this.files.has(file), load);
    } catch (thrown) {
      if (this.files.has(file) || !missedBlock(thrown)) throw thrown;
      this.files.add(file);
      // Node remembers that the ES modules behind this one have failed.
      distrustNative ||= nativeModules.has(file);
      return this.as(false, load);
    }
  }

  private noteContributor(file: string, native: boolean): void {
    contributors.add(file);
    this.files.add(file);
    if (!native) return;
    // This evaluation has had their blocks, so they leave the cache when it ends.
    for (const module of nativeModules) this.files.add(module);
    this.spentNative = true;
  }

  /** Whether a module, should it be an ES module, is for our loader. */
  runs(module: LoadedModule, file: string): boolean {
    return this.files.has(file) || (distrustNative && loader._cache[file] === module);
  }

  /** Node runs an ES module once and for all, so ours are run by a loader of our own. Tells whether it did. */
  compile(module: LoadedModule, code: string, file: string, format: string | undefined): boolean {
    if (!this.runs(module, file)) {
      if (format === 'module') nativeModules.add(file);
      return false;
    }
    noteCompiledCode(file, code);
    const declared = format?.startsWith('module');
    if (
      !declared &&
      (format?.startsWith('commonjs') ||
        !/^\s*(import|export)\b[^$(]|[;/}]\s*(import|export)\b[^$(]|import\.meta/m.test(code))
    )
      return false;
    const source = format?.endsWith('typescript') ? stripTypes(code) : code;
    return runEsModule(module, source, file, Boolean(declared), (inPackage, load) => this.as(inPackage, load));
  }
}
