import {
  captureCallSite,
  errorAt,
  locate,
  Refusal,
  show,
  type AnyFunction,
  type Site,
  type WebpkrError,
} from '../engine';
import { Call, running } from './scope';

export type Block = (...args: unknown[]) => void;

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
        'Blocks work in a script or a closure that webpkr() runs, and only synchronously.\n' +
          'Where webpack accepts a function, a function is the value. For a closure there, pass a value first: name({}, () => ...)',
      );
}

function runBlock(
  name: string,
  run: (call: Call) => void,
  block: Block,
  args: unknown[],
  site: Site | undefined,
): void {
  const { scope } = running;
  if (!scope) throw outsideScript(name, captureCallSite(block, 3));
  scope.evaluation.calls++;
  try {
    run(new Call(name, args, scope, block, site));
  } catch (thrown) {
    // More frames, for a block that `forEach` and the like have called.
    throw thrown instanceof Refusal ? locate(thrown, scope.caller ?? captureCallSite(block, 3)) : thrown;
  }
}

/** Makes the function that users call. A refusal inside it becomes an error at their line. */
export function defineBlock(name: string, run: (call: Call) => void): Block {
  return function block(...args): void {
    let site = running.scope?.caller;
    // A closure may only lead the way, and never need its line.
    if (!site && (typeof args[0] !== 'function' || name === 'rule')) {
      // A capture costs more the more frames it passes, and the larger they are. Calling `captureCallSite` from here
      // would add a frame, and a tenth to the time of a script.
      const limit = Error.stackTraceLimit;
      Error.stackTraceLimit = 1;
      Error.captureStackTrace((site = {}), block);
      Error.stackTraceLimit = limit;
    }
    runBlock(name, run, block, args, site);
  };
}

/** The closure of a block that takes `count` arguments in all. */
export function closureOf({ name, args }: Call, count: number): AnyFunction {
  const closure = args[count - 1];
  if (args.length === count && typeof closure === 'function') return closure as AnyFunction;
  const usage = count === 1 ? 'one closure' : 'one argument and a closure';
  throw new Refusal(`${name}() takes ${usage}, but got ${args.map((arg) => show(arg, 40)).join(', ') || 'nothing'}.`, {
    hint: `Write: ${name}(${count === 1 ? '' : '..., '}() => { ... })`,
  });
}

export function needTopLevel({ name, scope }: Call): void {
  if (scope.name !== '')
    throw new Refusal(`${name}() does not belong in ${scope.name}(). It belongs at the top level.`);
}
