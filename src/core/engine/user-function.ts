import { WebpkrError } from '../source';
import {
  copyGraph,
  equal,
  isContainer,
  isInstance,
  isPlain,
  isPromise,
  messageOf,
  noteChanged,
  own,
  SHALLOW,
  SpecError,
  stateOf,
  type AnyFunction,
  type Path,
} from '../values';

/** What a function in a spec did. */
interface Outcome {
  given: unknown;
  result: unknown;
  /** Leads from each part of the private copy to the part that it was made from. */
  origins: ReadonlyMap<unknown, unknown>;
  insideInstances: { path: Path; before: unknown; after: unknown }[];
}

/** The walk that calls the function, and where it is. */
interface Caller {
  where: string;
  entry: { spec: object } | undefined;
}

/** A function may change an instance, so it runs once on it. Replays take its outcomes from here, by entry. */
const outcomes = new WeakMap<object, Outcome[]>();
const replayed = new WeakMap<Caller, Set<Outcome>>();

function instancesIn(value: unknown, path: Path, seen: Set<unknown>): [Path, object][] {
  if (isInstance(value)) return [[path, value]];
  if (!isContainer(value) || seen.has(value)) return [];
  seen.add(value);
  return Object.keys(value).flatMap((key) =>
    instancesIn(value[key], [...path, Array.isArray(value) ? Number(key) : key], seen),
  );
}

function changedFields(before: unknown, after: unknown, path: Path): Outcome['insideInstances'] {
  if (equal(before, after)) return [];
  if (!isPlain(before) || !isPlain(after) || path.length > SHALLOW) return [{ path, before, after }];
  return Object.keys({ ...before, ...after }).flatMap((key) =>
    changedFields(own(before, key), own(after, key), [...path, key]),
  );
}

function run(change: AnyFunction, given: unknown, instances: object[], { where }: Caller): Outcome {
  const copies = new Map<unknown, unknown>();
  const argument = copyGraph(given, copies);
  const before = new Map(instances.map((instance) => [instance, stateOf(instance)]));
  let returned: unknown;
  try {
    returned = change(argument);
  } catch (cause) {
    if (cause instanceof WebpkrError || cause instanceof SpecError) throw cause;
    throw new SpecError(`The function for ${where} threw: ${messageOf(cause)}`, { cause });
  }
  if (isPromise(returned)) {
    returned.then(undefined, () => {});
    throw new SpecError(`The function for ${where} returned a promise, but specs are synchronous.`);
  }
  const result = returned === undefined ? argument : returned;
  const insideInstances = instancesIn(instances.length > 0 && result, [], new Set()).flatMap(([path, instance]) => {
    const changed = before.has(instance) ? changedFields(before.get(instance), stateOf(instance), path) : [];
    if (changed.length > 0) noteChanged(instance);
    return changed;
  });
  return { given, result, origins: new Map([...copies].map(([original, made]) => [made, original])), insideInstances };
}

/** Calls a user's function on a private copy. If it returns nothing, the copy is its result. */
export function callOnCopy(change: AnyFunction, given: unknown, caller: Caller): Outcome {
  const instances = instancesIn(given, [], new Set()).map(([, instance]) => instance);
  const spec = caller.entry?.spec;
  if (instances.length === 0 || !spec) return run(change, given, instances, caller);
  const known = outcomes.get(spec) ?? outcomes.set(spec, []).get(spec)!;
  const used = replayed.get(caller) ?? replayed.set(caller, new Set()).get(caller)!;
  const earlier = known.find((outcome) => !used.has(outcome) && equal(outcome.given, given));
  const outcome = earlier ?? run(change, given, instances, caller);
  if (!earlier) known.push(outcome);
  used.add(outcome);
  return outcome;
}
