import {
  AFTERWARDS,
  CONSTRUCT,
  copy,
  Described,
  dig,
  equal,
  getOrAdd,
  isDeferred,
  isInstance,
  own,
  placesOfOptions,
  startsWith,
  toList,
  type Key,
  type Path,
} from '../values';
import { Playback, type Change } from './changes';

/** What applying a log, or an entry's children, did and gave. */
export interface Trace<E> {
  changes: readonly Change<E>[];
  value: unknown;
}

/** One entry's part in the history of a value. */
export interface Write<E> {
  entry: E;
  /** The index of the top-level entry that it belongs to. */
  step: number;
  /** What the entry did, with paths relative to the value. A change to the whole value has the empty path. */
  changes: Change<E>[];
  /** The whole value on both sides. They are worked out on demand: a list with n writes would cost n². */
  before(): unknown;
  after(): unknown;
}

/** Gives the trace of an entry's children, if it has any. */
export type InnerTrace<E> = (entry: E) => Trace<E> | undefined;

/** Where children have built `value`, if they have. They may have a single item where the log has made a list of it. */
function placeIn(built: unknown, path: Path, value: unknown): Path | undefined {
  const places = path.at(-1) === 0 ? [path, path.slice(0, -1)] : [path];
  return places.find((place) => place.length > 0 && equal(toList(dig(built, place)), toList(value)));
}

/** Follows one value backwards through a trace, keeping track of where it stood at each moment. */
class Search<E> {
  /** Newest first. */
  readonly writes: Write<E>[] = [];
  private readonly playback: Playback;
  /** What the oldest write so far found in the value's place. */
  private overwrote: { value: unknown } | undefined;

  constructor(
    trace: Trace<E>,
    private path: Path | undefined,
    private readonly innerTrace: InnerTrace<E>,
    wanted: number,
  ) {
    this.playback = new Playback(trace.changes);
    for (
      let position = trace.changes.length - 1;
      position >= 0 && this.path && this.writes.length < wanted;
      position--
    ) {
      this.path = this.visit(trace.changes[position]!, position, this.path);
    }
  }

  /** Records the change if it touched the value, and gives the value's path before it. */
  private visit(change: Change<E>, position: number, path: Path): Path | undefined {
    const depth = change.path.length;
    const around = startsWith(path, change.path);
    if (!around && !startsWith(change.path, path)) return path;
    if (change.kind === 'move') {
      if (around) return [...change.from, ...path.slice(depth)];
      return path.length > change.existed ? change.from : path;
    }
    if (!around || (depth === path.length && change.kind !== 'set' && change.kind !== 'unset')) {
      const at = (count: number) => () => copy(this.playback.at(count, path));
      this.record({ ...change, path: change.path.slice(path.length) }, at(position), at(position + 1));
      return path;
    }
    const key = path[depth]!;
    if (change.kind === 'reorder') return typeof key === 'number' ? path.with(depth, change.order[key] ?? key) : path;
    if (change.kind !== 'splice') return this.overwritten(change, path);
    const offset = (key as number) - change.start;
    if (!(offset >= 0)) return path;
    if (offset >= change.added.length)
      return path.with(depth, (key as number) - change.added.length + change.removed.length);
    this.given(change, undefined, change.added[offset], path.slice(depth + 1), path.with(depth, offset), path);
    return undefined;
  }

  private overwritten(change: Change<E> & { kind: 'set' | 'unset' }, path: Path): Path | undefined {
    const rest = path.slice(change.path.length);
    const whole = change.kind === 'set' ? change.after : undefined;
    if (rest.length > 0 && isDeferred(change.before) && isInstance(whole)) {
      // An instance keeps its options under a name of its own choosing. They go back to the lines that gave them.
      const kept = dig(whole, rest);
      const option = [rest, ['options', ...rest.slice(1)], ['options', ...rest.slice(2)]].find((each) => {
        const given = dig(change.before, each);
        return (
          given !== undefined &&
          ((each[0] === 'options' && rest[0] === 'options' && each.length === rest.length) ||
            equal(given, kept) ||
            (each === rest && whole instanceof Described))
        );
      });
      if (option) return [...change.path, ...option];
    }
    if (isInstance(change.before) && isDeferred(whole)) return this.reopened(change, rest);
    this.given(change, dig(change.before, rest), whole, rest, path, path);
    // The items of a new list are not those of the old one.
    return rest.some((key: Key) => typeof key === 'number') ? undefined : path;
  }

  /** An edit has turned an instance back into its arguments. Those that are as they were keep their lines. */
  private reopened(change: Change<E> & { kind: 'set' | 'unset' }, rest: Path): Path {
    const { before } = change;
    const whole = own(change, 'after');
    const places = placesOfOptions(before).map((start) => [...start, ...rest.slice(1)]);
    const kept = (rest[0] === 'options' && places.find((place) => dig(before, place) !== undefined)) || rest;
    const [old, now] = [dig(before, kept), dig(whole, rest)];
    if (rest[0] === 'options' && old !== undefined && now !== undefined && !equal(old, now))
      this.given(change, old, whole, rest, [], []);
    return [...change.path, ...kept];
  }

  /** Records that the value arrived at `rest` inside `whole`. The entry's children may know the very line. */
  private given(
    change: Change<E>,
    before: unknown,
    whole: unknown,
    rest: Path,
    pathInFragment: Path,
    path: Path,
  ): void {
    // An instance shows what it holds now, and not what a function has changed since.
    const inInstance = rest.some((_, depth) => isInstance(dig(whole, rest.slice(0, depth))));
    const after =
      inInstance && this.writes.at(-1)?.changes[0]?.path.length === 0 && this.overwrote
        ? this.overwrote.value
        : dig(whole, rest);
    this.overwrote = rest.length === 0 && change.kind === 'set' ? { value: before } : undefined;
    if (rest.length > 0 && before === undefined && after === undefined) return;
    const isWhole = own(change.entry, 'block') === AFTERWARDS;
    const inner = after === undefined && !isWhole ? undefined : this.innerTrace(change.entry);
    // Children build either the item that the entry adds, or a config that it merges in.
    const isItem = inner && change.path.length > 0 && equal(inner.value, whole);
    const innerPath = inner && placeIn(inner.value, isItem ? rest : isWhole ? path : pathInFragment, dig(whole, rest));
    const writes = innerPath ? new Search(inner, innerPath, this.innerTrace, isWhole ? 1 : Infinity).writes : [];
    for (const write of writes) this.writes.push({ ...write, step: change.step });
    if (writes.length === 0) {
      const effect =
        after === undefined ? ({ kind: 'unset', before } as const) : ({ kind: 'set', before, after } as const);
      this.record(
        { entry: change.entry, step: change.step, path: [], ...effect },
        () => copy(before),
        () => copy(after),
      );
    } else if (before !== undefined) this.writes.at(-1)!.before = () => copy(before);
  }

  private record(change: Change<E>, before: () => unknown, after: () => unknown): void {
    const later = this.writes.at(-1);
    if (later?.entry === change.entry && later.step === change.step) {
      later.changes.push(change);
      later.before = before;
    } else this.writes.push({ entry: change.entry, step: change.step, changes: [change], before, after });
  }
}

/** Spells each key as the trace does: a number in a list, and text elsewhere. */
function asTraced(root: unknown, path: Path): Path {
  let value = root;
  return path.map((key) => {
    const traced = Array.isArray(value)
      ? Number.isNaN(Number(key))
        ? key
        : Number(key)
      : value === undefined
        ? key
        : String(key);
    value = dig(value, [key]);
    return traced;
  });
}

const wholeConfigs = new WeakMap<object, Map<unknown, number>>();

/** The entries that took in a whole config, newest first, each with its step. */
function wholeConfigsIn<E>(trace: Trace<E>): Map<E, number> {
  return getOrAdd(wholeConfigs, trace, () => {
    const changes = trace.changes.filter(({ entry }) => /^(config|base)$/.test(String(own(entry, 'block'))));
    return new Map(changes.reverse().map(({ entry, step }) => [entry, step]));
  }) as Map<E, number>;
}

/** The entries that wrote the value at `path`, oldest first. With `wanted`, only about that many of the newest. */
export function historyOf<E>(trace: Trace<E>, path: Path, innerTrace: InnerTrace<E>, wanted = Infinity): Write<E>[] {
  const { writes } = new Search(trace, asTraced(trace.value, path), innerTrace, wanted);
  // A value that was deleted before its config came into the log is known only to the children of that entry.
  const gone = writes.length === 0 && dig(trace.value, path) === undefined;
  for (const [entry, step] of gone ? wholeConfigsIn(trace) : []) {
    const inner = innerTrace(entry);
    if (inner) writes.push(...new Search(inner, path, innerTrace, wanted).writes.map((write) => ({ ...write, step })));
  }
  return writes.reverse().map((write) => ({ ...write, changes: write.changes.toReversed() }));
}

/** The entry that put a value there, and not one that changed a part of it later. */
export function originIn<E extends { block: string }>(history: readonly Write<E>[]): E | undefined {
  const writes = history.filter(({ entry }) => entry.block !== CONSTRUCT);
  const isWhole = ({ changes: [first] }: Write<E>): boolean => first?.path.length === 0 && first.kind === 'set';
  return (writes.findLast(isWhole) ?? writes[0] ?? history.at(-1))?.entry;
}
