import { allBlocks } from './blocks/all';
import { isLoadingPackage } from './loading/script-modules';

type Descriptors = readonly (readonly [string, PropertyDescriptor])[];

function describe(values: Readonly<Record<string, unknown>>): Descriptors {
  return Object.keys(values).map((name) => [name, { value: values[name], writable: true, configurable: true }]);
}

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

let blockDescriptors: Descriptors | undefined;

function withDescriptors<T>(descriptors: Descriptors, work: () => T): T {
  const saved = descriptors.map(([name]) => Object.getOwnPropertyDescriptor(globalThis, name));
  // `Reflect` leaves alone what cannot be redefined, such as a `var` of the REPL.
  for (const [name, descriptor] of descriptors) Reflect.defineProperty(globalThis, name, descriptor);
  try {
    return work();
  } finally {
    descriptors.forEach(([name], index) => {
      const descriptor = saved[index];
      if (descriptor) Reflect.defineProperty(globalThis, name, descriptor);
      else Reflect.deleteProperty(globalThis, name);
    });
  }
}

/** Runs `work` with these globals. Afterwards, also after a throw, `globalThis` is as it was. */
export function withGlobals<T>(values: Readonly<Record<string, unknown>>, work: () => T): T {
  return withDescriptors(describe(values), work);
}

export function withBlocksAsGlobals<T>(work: () => T): T {
  blockDescriptors ??= describe(allBlocks).map(([name, descriptor]) => {
    if (name !== 'performance') return [name, descriptor];
    // Packages ask `typeof performance === 'object'` as they load.
    return [name, { get: () => (isLoadingPackage() ? nodePerformance() : performance), set() {}, configurable: true }];
  });
  return withDescriptors(blockDescriptors, work);
}
