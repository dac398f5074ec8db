import { allBlocks } from './blocks/all';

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

/** Whether `globalThis` inherits the blocks at the moment. */
let shown = false;

/**
 * Runs `work` with the blocks as globals, or without them. Defining and deleting seven hundred properties would take
 * longer than most scripts, so `globalThis` inherits them.
 */
export function showingBlocks<T>(wanted: boolean, work: () => T): T {
  if (wanted === shown) return work();
  const prototype: object | null = Object.getPrototypeOf(globalThis);
  Object.setPrototypeOf(
    globalThis,
    wanted ? Object.setPrototypeOf(allBlocks, prototype) : Object.getPrototypeOf(allBlocks),
  );
  shown = wanted;
  try {
    return work();
  } finally {
    Object.setPrototypeOf(globalThis, prototype);
    shown = !wanted;
  }
}

/** Runs a script. Names that `globalThis` has of its own, such as a test runner's `test`, are blocks for that time. */
export function withBlocksAsGlobals<T>(work: () => T): T {
  const descriptors = describe(
    Object.getOwnPropertyNames(globalThis).filter((name) => Object.hasOwn(allBlocks, name)),
    allBlocks,
  );
  descriptors.performance = { get: () => (shown ? performance : nodePerformance()), set() {}, configurable: true };
  return withProperties(descriptors, () => showingBlocks(true, work));
}

/** Whether code failed because it called a block that was not shown to it. */
export function missedBlock(thrown: unknown): boolean {
  if (thrown instanceof TypeError) return thrown.message === 'performance is not a function';
  return thrown instanceof ReferenceError && Object.hasOwn(allBlocks, thrown.message.replace(/ is not defined$/, ''));
}
