import { captureCallSite, errorAt, locate } from '../../../core/source';
import { isFunction } from '../../../core/values';
import { show } from '../../../core/wording';
import { runInScope } from '../closure';
import { running } from '../scope';

/** Gives a function a name in the log. Its entries carry that name, and the line that called it. */
export function block(name: unknown, body: unknown): unknown {
  if (typeof name !== 'string' || !isFunction(body)) {
    throw errorAt(
      captureCallSite(block),
      `block() takes a name and a function, but got ${show(name, 30)} and ${show(body, 30)}.`,
    );
  }
  function named(this: unknown, ...args: unknown[]): unknown {
    const { scope } = running;
    const run = (): unknown => Reflect.apply(body as () => unknown, this, args);
    if (!scope) return run();
    const caller = scope.caller ?? captureCallSite(named);
    try {
      return runInScope({ ...scope, via: [...scope.via, name as string], caller }, run);
    } catch (thrown) {
      throw locate(thrown, caller);
    }
  }
  return Object.defineProperties(named, { name: { value: name }, length: { value: body.length } });
}
