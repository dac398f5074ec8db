import { allBlocks } from './blocks/all';
import { isLoadingPackage } from './loading/script-modules';

function nodePerformance(): object {
  return (require('node:perf_hooks') as typeof import('node:perf_hooks')).performance;
}

/** The block, which also does all that Node's `performance` does. */
const performance = new Proxy(allBlocks.performance as object, {
  has: (_, key) => key in nodePerformance(),
  get(_, key) {
    const value: unknown = Reflect.get(nodePerformance(), key);
    return typeof value === 'function' ? value.bind(nodePerformance()) : value;
  },
});

function withProperties<T>(descriptors: PropertyDescriptorMap, work: () => T): T {
  const saved = Object.keys(descriptors).map(
    (name) => [name, Object.getOwnPropertyDescriptor(globalThis, name)] as const,
  );
  // `Reflect` leaves alone what cannot be redefined, such as a `var` of the REPL.
  for (const [name] of saved) Reflect.defineProperty(globalThis, name, descriptors[name]!);
  try {
    return work();
  } finally {
    for (const [name, descriptor] of saved) {
      if (descriptor) Reflect.defineProperty(globalThis, name, descriptor);
      else Reflect.deleteProperty(globalThis, name);
    }
  }
}

function describe(names: readonly string[], values: Readonly<Record<string, unknown>>): PropertyDescriptorMap {
  return Object.fromEntries(names.map((name) => [name, { value: values[name], writable: true, configurable: true }]));
}

/** Runs `work` with these globals. Afterwards, also after a throw, `globalThis` is as it was. */
export function withGlobals<T>(values: Readonly<Record<string, unknown>>, work: () => T): T {
  return withProperties(describe(Object.keys(values), values), work);
}

/**
 * Defining and deleting seven hundred globals takes longer than most scripts, so `globalThis` inherits them instead.
 * Only those that it has already, such as a test runner's `test`, have to be defined.
 */
export function withBlocksAsGlobals<T>(work: () => T): T {
  const prototype: object | null = Object.getPrototypeOf(globalThis);
  const inherits =
    prototype === allBlocks || Reflect.setPrototypeOf(globalThis, Object.setPrototypeOf(allBlocks, prototype));
  const names = inherits
    ? Object.getOwnPropertyNames(globalThis).filter((name) => Object.hasOwn(allBlocks, name))
    : Object.keys(allBlocks);
  const descriptors = describe(names, allBlocks);
  // Packages ask `typeof performance === 'object'` as they load.
  descriptors.performance = {
    get: () => (isLoadingPackage() ? nodePerformance() : performance),
    set() {},
    configurable: true,
  };
  try {
    return withProperties(descriptors, work);
  } finally {
    Reflect.setPrototypeOf(globalThis, prototype);
  }
}
