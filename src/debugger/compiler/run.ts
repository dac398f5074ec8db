// Runs a compiler part of the way, or to the end, with none of the hooks on which uploads and reports hang.
import type { Compilation, Compiler } from 'webpack';
import { SpecError, type Fields } from '../../core/values';
import { makeCompiler, tapsOf } from './compiler';
import { allowProcesses } from './guard';
import type { Subject } from './subject';

const NAME = 'webpkr';
const AFTERWARDS = ['assetEmitted', 'afterEmit', 'done', 'afterDone', 'failed', 'shutdown'];

/** Told what a compilation is doing. */
export const progress: { report(text: string): void } = { report() {} };

export interface Run<T> {
  /** Changes the options, after the plugins have. */
  adjust?(options: Compiler['options']): void;
  prepare?(compiler: Compiler): void;
  /** Without this, it stops once the chunks are known. */
  emits?: boolean;
  read(compilation: Compilation): T;
}

/** A compilation that waits for something which will never come. */
export class Stuck extends Error {
  constructor(readonly files: string[]) {
    super(`The build never finishes${files.length > 0 ? `, and waits for ${files.join(', ')}` : ''}.`);
  }
}

export function keepTaps(compiler: Compiler, hook: string, isKept: (name: string) => boolean): void {
  const taps = tapsOf(compiler, hook);
  taps.splice(0, Infinity, ...taps.filter(({ name }) => isKept(name)));
}

/** Gives the files that are being built at any time. */
function followModules(compilation: Compilation): Set<string> {
  const open = new Set<string>();
  let count = 0;
  const fileOf = (module: object): string | undefined => (module as { resource?: string }).resource;
  const report = (): void =>
    progress.report(`${count} modules${open.size > 0 ? `, building ${[...open].at(-1)}` : ''}`);
  compilation.hooks.buildModule.tap(NAME, (module) => {
    if (fileOf(module)) open.add(fileOf(module)!);
    count++;
    report();
  });
  for (const hook of [compilation.hooks.succeedModule, compilation.hooks.failedModule])
    hook?.tap(NAME, (module) => void (open.delete(fileOf(module)!) && open.size < 3 && report()));
  return open;
}

export async function runCompiler<T>({ config, project }: Subject, run: Run<T>): Promise<T> {
  const { compiler, release } = makeCompiler(config, project, ({ options }) => {
    const experiments = { ...options.experiments, ...('cache' in options.experiments && { cache: false }) };
    const records = { recordsInputPath: undefined, recordsOutputPath: undefined };
    Object.assign(
      options as unknown as Fields,
      { cache: false, bail: false, experiments },
      'recordsOutputPath' in options && records,
    );
    run.adjust?.(options);
  });
  if (!compiler.webpack) throw new SpecError('This needs webpack 5 or Rspack, and the project has an older webpack.');
  for (const hook of run.emits ? AFTERWARDS : [...AFTERWARDS, 'emit']) keepTaps(compiler, hook, () => false);
  run.prepare?.(compiler);

  let onIdle = (): void => {};
  try {
    return await new Promise<T>((resolve, reject) => {
      let result: { value: T } | undefined;
      let building = new Set<string>();
      compiler.hooks.compilation.tap(NAME, (compilation) => {
        compiler.webpack.NormalModule.getCompilationHooks(compilation).loader.tap(NAME, allowProcesses);
        compilation.hooks.processAssets.tap({ name: NAME, stage: -Infinity }, allowProcesses);
      });
      compiler.hooks.thisCompilation.tap(NAME, (compilation) => {
        building = followModules(compilation);
        if (run.emits) return;
        compilation.hooks.optimizeTree.tapPromise(NAME, async () => {
          result = { value: run.read(compilation) };
          throw new Error('webpkr has what it came for.');
        });
      });
      process.once('beforeExit', (onIdle = () => reject(new Stuck([...building]))));
      compiler.run((error, stats) => {
        if (result) resolve(result.value);
        else if (error) reject(error);
        else resolve(run.read(stats!.compilation));
      });
    });
  } finally {
    process.off('beforeExit', onIdle);
    release();
  }
}
