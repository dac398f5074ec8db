import Module from 'node:module';
import { callingFiles } from '../../core/source';
import { OWN_FOLDER } from '../../webpack/project';
import { adoptLoadingFiles, ScriptFiles, type LoadedFiles } from '../loading';
import { missedBlocks, showBlocks } from './globals';
import { hintForUnknown } from './mistakes';
import type { Variables } from './variables';

let active: ScriptLoading | undefined;

/** Connects one evaluation to the loader of script files, which a closure that requires nothing never loads. */
export class ScriptLoading {
  /** What the evaluations inside this one have loaded. */
  readonly nested: LoadedFiles[] = [];
  private loader: ScriptFiles | undefined;
  private nodeRequire: NodeJS.Module['require'] | undefined;
  private depth = 0;
  /** The files that another runner has run for this evaluation. */
  private ran: Set<string> | undefined;

  constructor(
    private readonly projectDir: string,
    private readonly variables: Variables,
  ) {}

  get files(): ScriptFiles {
    const { projectDir, nodeRequire, variables } = this;
    const host = { projectDir, nodeRequire, variables, showBlocks, misses: missedBlocks, hintFor: hintForUnknown };
    return (this.loader ??= new ScriptFiles(host));
  }

  get loaded(): LoadedFiles[] {
    return this.loader ? [this.loader, ...this.nested] : this.nested;
  }

  /** Notes that the code on the stack depends on this evaluation, so that it runs again for the next. */
  noteUse(): void {
    const callers = this.loader?.callers;
    if (callers) {
      for (const file of callingFiles().slice(0, -this.depth || undefined)) callers.add(file);
      showBlocks(true);
    }
    if (this.nodeRequire) return;
    for (const file of callingFiles()) (this.ran ??= new Set()).add(file);
    adoptLoadingFiles(this.depth, (file, exports) =>
      !active || active.ran?.has(file) ? exports : active.files.run(file),
    );
  }

  /**
   * Runs `work`. A closure has Node's `require`, so the documented `module.require` leads to the loader meanwhile.
   * Whether that has any effect tells whether Node's loader is the one in use.
   */
  during<T>(work: () => T): T {
    const { prototype } = Module;
    const { get, set } = Object.getOwnPropertyDescriptor(prototype, 'require') ?? {};
    // Vitest's own class of modules has a getter here, which works only on a module.
    const holder: Partial<NodeJS.Module> = get && !set ? {} : prototype;
    const [outer, original] = [active, holder.require!];
    const nodeRequire = outer?.nodeRequire ?? original;
    let reached = false;
    const watching = function (this: NodeJS.Module, request: string): unknown {
      reached = true;
      return active?.nodeRequire && !this.filename?.startsWith(OWN_FOLDER)
        ? active.files.require(request, this)
        : nodeRequire.call(this, request);
    };
    holder.require = watching;
    // eslint-disable-next-line @typescript-eslint/no-this-alias -- Node's require serves the innermost evaluation
    active = this;
    try {
      require('node:module');
      if (reached) this.nodeRequire = nodeRequire;
      else this.depth = callingFiles().length;
      return work();
    } finally {
      active = outer;
      // A hook that a package has put on top since then stays.
      if (holder.require === watching) holder.require = original;
      this.loader?.end();
    }
  }
}
