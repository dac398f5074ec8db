import { captureCallSite, errorAt, locate, type Site, type WebpkrError } from '../../core/source';
import { isObject, isPlain, MAX_DEPTH, SpecError, type AnyFunction, type Fields } from '../../core/values';
import { show } from '../../core/wording';
import { Call, running } from './scope';

export type Block = (...args: unknown[]) => void;

const blockNamesByFunction = new WeakMap<object, string>();

export function noteBlock(name: string, block: Block): Block {
  blockNamesByFunction.set(block, name);
  return block;
}

/** In `output({ publicPath })` with no such variable, the name is the block's. */
function refuseBlocksIn(value: unknown, depth = 0, seen?: Set<unknown>): void {
  if (typeof value === 'function') {
    const name = blockNamesByFunction.get(value);
    if (name === undefined) return;
    throw new SpecError(`The block ${name} is used as a value.`, {
      hint: `No variable is called ${name} here. Declare one, or call the block: ${name}(...)`,
    });
  }
  if (!isObject(value) || !(Array.isArray(value) || isPlain(value)) || depth > MAX_DEPTH || seen?.has(value)) return;
  const passed = depth < 6 ? undefined : (seen ?? new Set()).add(value);
  for (const key in value) refuseBlocksIn((value as Fields)[key], depth + 1, passed);
}

function outsideScript(name: string, site: Site): WebpkrError {
  return running.evaluation
    ? errorAt(
        site,
        `${name}() was called while the log was being applied.`,
        'A function in a spec or a selector cannot call blocks.',
      )
    : errorAt(
        site,
        `${name}() was called while no script runs.`,
        'Blocks work in a script or a closure that webpkr() runs, and only synchronously.',
      );
}

/** Makes the function that users call. A SpecError inside it becomes an error at their line. */
export function defineBlock(name: string, run: (call: Call) => void): Block {
  return noteBlock(name, function block(...args): void {
    const { scope } = running;
    if (!scope) throw outsideScript(name, captureCallSite(block, 3));
    // A closure may only lead the way, and never need its line.
    const site =
      scope.caller ?? (typeof args[0] !== 'function' || name === 'rule' ? captureCallSite(block) : undefined);
    scope.evaluation.calls++;
    try {
      scope.evaluation.loading.noteUse();
      for (const arg of args) refuseBlocksIn(arg);
      run(new Call(name, args, scope, block, site));
    } catch (thrown) {
      // More frames, for a block that `forEach` and the like have called.
      throw thrown instanceof SpecError ? locate(thrown, scope.caller ?? captureCallSite(block, 3)) : thrown;
    }
  });
}

/** The closure of a block that takes `count` arguments in all. */
export function closureOf({ name, args }: Call, count: number): AnyFunction {
  const closure = args[count - 1];
  if (args.length === count && typeof closure === 'function') return closure as AnyFunction;
  const usage = count === 1 ? 'one closure' : 'one argument and a closure';
  throw new SpecError(
    `${name}() takes ${usage}, but got ${args.map((arg) => show(arg, 40)).join(', ') || 'nothing'}.`,
    {
      hint: `Write: ${name}(${count === 1 ? '' : '..., '}() => { ... })`,
    },
  );
}

export function needTopLevel({ name, scope }: Call): void {
  if (scope.name !== '')
    throw new SpecError(`${name}() does not belong in ${scope.name}(). It belongs at the top level.`);
}
