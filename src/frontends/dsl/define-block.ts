import { captureCallSite, errorAt, locate, type Site, type WebpkrError } from '../../core/source';
import { SpecError, type AnyFunction } from '../../core/values';
import { show } from '../../core/wording';
import { hintOnCopies, otherCopy, PACKAGE_FOLDER, type Runner } from './copies';
import { makeBlock, refuseBlocksIn, type Block, type Invoke } from './not-a-value';
import { Call, running, siteIn } from './scope';

export type { Block };

export function outsideScript(name: string, site: Site): WebpkrError {
  return running.evaluation
    ? errorAt(
        site,
        `${name}() was called while the log was being applied.`,
        'A function in a spec or a selector cannot call blocks.',
      )
    : errorAt(
        site,
        `${name}() was called while no script runs.`,
        hintOnCopies() ?? 'Blocks work in a script or a closure that webpkr() runs, and only synchronously.',
      );
}

function handOver(runner: Runner, name: string, args: unknown[], callee: AnyFunction): unknown {
  const invoke = runner.blockFor(name);
  if (invoke) return invoke(args, callee);
  throw errorAt(
    captureCallSite(callee, 3),
    `${name}() is a block of the webpkr in ${PACKAGE_FOLDER}, but not of the one in ${runner.folder}, which runs the script.`,
    'Install one version of webpkr for both.',
  );
}

/** Makes a function that users call, and that works in the script of any copy of webpkr. */
export function defineFunction(name: string, invoke: Invoke): Block {
  return makeBlock(name, (args, callee, site) => {
    const runner = otherCopy();
    return runner ? handOver(runner, name, args, callee) : invoke(args, callee, site);
  });
}

/** Makes a block. A SpecError inside it becomes an error at the user's line. */
export function defineBlock(name: string, run: (call: Call) => void): Block {
  return defineFunction(name, (args, callee, site): void => {
    const { scope } = running;
    if (!scope) throw outsideScript(name, captureCallSite(callee, 3));
    if (site && scope.inBlock) site.calledFrom = scope.inBlock.caller;
    scope.evaluation.calls++;
    try {
      scope.evaluation.loading.noteUse();
      for (const arg of args) refuseBlocksIn(arg);
      run(new Call(name, args, scope, callee, site));
    } catch (thrown) {
      // More frames, for a block that `forEach` and the like have called.
      throw thrown instanceof SpecError ? locate(thrown, siteIn(scope, callee, 3)) : thrown;
    }
  });
}

/** What a block was given, for a message that refuses it. */
export function showArguments(args: readonly unknown[], width = 40): string {
  return args.map((arg) => show(arg, width)).join(', ') || 'nothing';
}

/** The closure of a block that takes `count` arguments in all. */
export function closureOf({ name, args }: Call, count: number): AnyFunction {
  const closure = args[count - 1];
  if (args.length === count && typeof closure === 'function') return closure as AnyFunction;
  const usage = count === 1 ? 'one closure' : 'one argument and a closure';
  throw new SpecError(`${name}() takes ${usage}, but got ${showArguments(args)}.`, {
    hint: `Write: ${name}(${count === 1 ? '' : '..., '}() => { ... })`,
  });
}

export function needTopLevel({ name, scope }: Call): void {
  if (scope.name !== '')
    throw new SpecError(`${name}() does not belong in ${scope.name}(). It belongs at the top level.`);
}
