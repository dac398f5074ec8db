import { isPlain, isPromise, MAX_DEPTH, Refusal, show, tooDeep } from '../engine';
import { explainThrown } from './mistakes';
import { running, type Scope } from './scope';

/** Runs a user's code with `scope` as the place where its blocks go. */
export function runInScope<T>(scope: Scope, code: () => T): T {
  if (running.depth > MAX_DEPTH) throw tooDeep('Closures');
  const outer = running.scope;
  running.scope = scope;
  running.depth++;
  try {
    const result = code();
    if (!isPromise(result)) return result;
    // The rest of the closure is bound to fail, and one error is enough.
    result.then(undefined, () => {});
    throw new Refusal('A closure returned a promise, but scripts are synchronous.', {
      hint: 'Await what you need in webpack.config.js, before the script runs.',
    });
  } catch (thrown) {
    throw explainThrown(thrown, scope);
  } finally {
    running.scope = outer;
    running.depth--;
  }
}

/** Runs a closure, and tells whether it called any block. */
export function runClosure(scope: Scope, closure: () => unknown): boolean {
  const { calls } = scope.evaluation;
  const result = runInScope(scope, closure);
  if (scope.evaluation.calls > calls) return true;
  if ((isPlain(result) && Object.keys(result).length > 0) || (Array.isArray(result) && result.length > 0)) {
    throw new Refusal(
      `A closure returned ${show(result, 40)} and called no block. What a closure returns is not used.`,
      {
        hint: 'Pass the value itself to the block, or to extend().',
      },
    );
  }
  return false;
}
