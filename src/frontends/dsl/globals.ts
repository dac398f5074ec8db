import { once, type Fields } from '../../core/values';
import { blockNamed } from './blocks/all';
import { getOrNoteMiss } from './mistakes';
import { isBlockName } from './names';
import { isTakenForValue, sameAs, watched, type Block } from './not-a-value';

/** Not an import: it is slow to load, and a hook on `require` may itself read the global that asks for it. */
const nodePerformance = (): object => process.getBuiltinModule('node:perf_hooks').performance;

/** The block, which also does all that Node's `performance` does. */
const performanceBlock = once(() =>
  sameAs(
    blockNamed('performance') as Block,
    new Proxy(blockNamed('performance') as Block, {
      has: (_, key) => key in nodePerformance(),
      get(_, key) {
        const value: unknown = Reflect.get(nodePerformance(), key);
        return typeof value === 'function' ? value.bind(nodePerformance()) : value;
      },
    }),
  ),
);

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

function descriptorOf(name: string, value: unknown): PropertyDescriptor {
  if (!isTakenForValue(name)) return { value, writable: true, configurable: true };
  const get = (): unknown => watched(value, get);
  return { get, set: (given) => (value = given), configurable: true };
}

function describe(names: readonly string[], valueOf: (name: string) => unknown): PropertyDescriptorMap {
  return Object.fromEntries(names.map((name) => [name, descriptorOf(name, valueOf(name))]));
}

/** Runs `work` with these globals. Afterwards, also after a throw, `globalThis` is as it was. */
export function withGlobals<T>(values: Readonly<Fields>, work: () => T): T {
  return withProperties(
    describe(Object.keys(values), (name) => values[name]),
    work,
  );
}

let misses = 0;

/** How often code has looked for a block while they were hidden. */
export function missedBlocks(): number {
  return misses;
}

// `globalThis` inherits the blocks, and each is made when it is first named: a script uses few of the 730.
const inherited: object = Object.getPrototypeOf(globalThis) ?? Object.create(null);
const shown: Fields = Object.create(
  new Proxy(inherited, {
    has: (target, name) => isBlockName(name) || name in target,
    get: function get(target, name, receiver): unknown {
      if (!isBlockName(name)) return getOrNoteMiss(target, name, receiver);
      return isTakenForValue(name) ? watched(blockNamed(name), get) : (shown[name] = blockNamed(name));
    },
  }),
);
const hidden = new Proxy(inherited, {
  has: (target, name) => name in target || (isBlockName(name) && ++misses < 0),
});

export function showBlocks(wanted: boolean): void {
  Object.setPrototypeOf(globalThis, wanted ? shown : hidden);
}

/** Runs a script. Names that `globalThis` has of its own, such as a test runner's `test`, are blocks for that time. */
export function withBlocksAsGlobals<T>(work: () => T): T {
  const descriptors = describe(
    Object.getOwnPropertyNames(globalThis).filter((name) => name !== 'performance' && isBlockName(name)),
    blockNamed,
  );
  descriptors.performance = {
    get: () => (Object.getPrototypeOf(globalThis) === shown ? performanceBlock() : (misses++, nodePerformance())),
    set() {},
    configurable: true,
  };
  const prototype: object | null = Object.getPrototypeOf(globalThis);
  showBlocks(true);
  try {
    return withProperties(descriptors, work);
  } finally {
    Object.setPrototypeOf(globalThis, prototype);
  }
}
