import { defer, isFunction, type Constructor, type Deferred } from '../../core/values';

/** For each class that a fix adds: its package, and the keys under which that exports it. */
export const exportedAs = new WeakMap<object, [request: string, keys: readonly string[]]>();

/** A plugin for a fix to add, if the package has that class. */
export function newPlugin(
  request: string,
  keys: readonly string[],
  exports: unknown,
  args: readonly unknown[] = [],
): Deferred | undefined {
  const type = keys.reduce((holder, key) => (holder ? Reflect.get(holder as object, key) : undefined), exports);
  if (!isFunction(type)) return undefined;
  exportedAs.set(type, [request, keys]);
  return defer(type as unknown as Constructor, args);
}
