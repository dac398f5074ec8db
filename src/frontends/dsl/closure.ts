import { isPlain, isPromise, MAX_DEPTH, SpecError, tooDeep, type AnyFunction } from '../../core/values';
import { show } from '../../core/wording';
import { explainThrown } from './mistakes';
import { running, type Call, type Scope } from './scope';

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
    throw new SpecError('A closure returned a promise, but scripts are synchronous.', {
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
    throw new SpecError(
      `A closure returned ${show(result, 40)} and called no block. What a closure returns is not used.`,
      {
        hint: 'Pass the value itself to the block, or to extend().',
      },
    );
  }
  return false;
}

const NO_CLOSURE = Symbol('no closure');

/**
 * Where webpack takes a function too, what one does tells what it is. `enter` runs it once, as a closure. If it calls a
 * block, it is one. If it returns something or throws before that, it is the value. Otherwise it was a closure whose
 * `if` was false. This tells whether it is the value.
 */
export function provesToBeValue(call: Call, given: AnyFunction, enter: (closure: AnyFunction) => void): boolean {
  if (given.length > 0 || Object.prototype.toString.call(given) !== '[object Function]') return true;
  const { evaluation } = call.scope;
  let isValue = true;
  function closure(): unknown {
    const { calls } = evaluation;
    try {
      const result = given();
      if (evaluation.calls > calls) return result;
      if (isPromise(result)) result.then(undefined, () => {});
      isValue = result !== undefined;
    } catch (thrown) {
      if (evaluation.calls > calls) throw thrown;
    }
    throw NO_CLOSURE;
  }
  try {
    enter(closure);
    return false;
  } catch (thrown) {
    if (thrown !== NO_CLOSURE) throw thrown;
  }
  if (!isValue) call.log({}).skipped = 'its function called no block and returned nothing';
  return isValue;
}
