import { specBetween } from './between';
import type { Change, Effect } from './changes';
import { standardCommands, type Command, type Commands } from './commands';
import { copy, copyGraph, isFunction, isLiteral, isObject, isPlain, isPromise, type AnyFunction } from './data';
import { Draft, update } from './draft';
import type { Entry } from './entry';
import { WebpkrError } from './error';
import { Described } from './instances';
import { MAX_DEPTH, tooDeep } from './limits';
import { didYouMean } from './nearest';
import { formatPath, toIndex, type Key, type Path } from './path';
import { messageOf, Refusal } from './refusal';
import { show } from './show';
import { under, type Spec } from './spec';

/** Commands as users write them. */
export type CustomCommands = Readonly<Record<string, (argument: never, current: never) => unknown>>;

/** What a front end gives its specs to run with, now and whenever the log is replayed. */
export interface Setting {
  commands?: CustomCommands | undefined;
  /** Puts back what a user's function could rely on when it first ran. */
  around?: <T>(call: () => T) => T;
}

/** Walks specs into a draft, checks them on the way, and records what they change when asked to. */
export class Application {
  /** Where the walk is. After a throw, where it failed. */
  readonly path: Key[] = [];
  /** The innermost entry being applied. */
  entry: Entry | undefined;
  step = 0;
  setting: Setting | undefined;

  constructor(
    private readonly namedCommands: Commands = {},
    private readonly changes?: Change<Entry>[],
    /** What messages call the root. */
    private readonly rootName = '',
  ) {}

  get tracing(): boolean {
    return this.changes !== undefined;
  }

  get where(): string {
    return [this.rootName, formatPath(this.path)].filter(Boolean).join('.') || 'the top of the config';
  }

  apply(place: Draft, spec: unknown): void {
    if (isFunction(spec) || (spec instanceof Described && spec.kind === 'function')) {
      return standardCommands.$apply!(spec, place, this);
    }
    if (!isLiteral(spec) && !(Array.isArray(spec) && place.isList && spec.every((item) => this.holdsCommand(item)))) {
      throw this.bareValue(spec, place);
    }
    const keys = Object.keys(spec);
    for (const key of keys) {
      const inner = (spec as Spec)[key];
      const command = key.charCodeAt(0) === 36 ? this.commandFor(key, inner) : undefined;
      if (key === '$set' && keys.length > 1) {
        throw new Refusal(
          `$set at ${this.where} replaces the whole value, so it cannot stand beside ${keys.find((k) => k !== key)}.`,
        );
      }
      if (command) command(inner, place, this);
      else this.applyAt(place, key, inner);
    }
  }

  applyAt(place: Draft, name: Key, spec: unknown): void {
    if (this.path.length > MAX_DEPTH * 2) throw tooDeep('Data');
    if (place.isMissing) this.set(place, {});
    let key = name;
    if (place.isList) {
      key = toIndex(name) ?? Infinity;
      if (key === place.length && isLiteral(spec) && '$set' in spec) return this.apply(place, { $push: [spec.$set] });
      if (key >= place.length) throw this.inTheWay(`The spec asks for item ${name}`, place);
    } else if (!place.isPlain) return this.applyInInstance(place, key, spec);
    this.path.push(key);
    this.apply(place.open(key), spec);
    this.path.pop();
  }

  /** Applies the spec of one of the current entry's children, which then answers for what it does. */
  applyChild(index: number, place: Draft, spec: unknown): void {
    const parent = this.entry;
    this.entry = parent?.children?.[index] ?? parent;
    this.apply(place, spec);
    this.entry = parent;
  }

  /** Runs `work` on the part at `path`. */
  within(place: Draft, path: Path, work: (part: Draft) => void): void {
    this.path.push(...path);
    work(path.reduce((draft, key) => draft.open(key), place));
    this.path.length -= path.length;
  }

  set(place: Draft, value: unknown): void {
    if (this.changes) this.record({ kind: 'set', before: place.read(), after: value });
    place.set(value);
  }

  /** Like `set`, but the parts that stay the same keep their history. */
  become(place: Draft, value: unknown, origins?: ReadonlyMap<unknown, unknown>): void {
    if (this.changes) this.apply(place, specBetween(place.read(), value, origins));
    place.set(copy(value));
  }

  /** Calls a user's function on a private copy. If it returns nothing, the copy is its result. */
  call(place: Draft, change: AnyFunction): void {
    const copies = new Map<unknown, unknown>();
    const given = this.changes ? copyGraph(place.read(), copies) : copy(place.read());
    let result: unknown;
    try {
      result = change(given);
    } catch (cause) {
      if (cause instanceof WebpkrError || cause instanceof Refusal) throw cause;
      throw new Refusal(`The function for ${this.where} threw: ${messageOf(cause)}`, { cause });
    }
    if (isPromise(result)) {
      result.then(undefined, () => {});
      throw new Refusal(`The function for ${this.where} returned a promise, but specs are synchronous.`);
    }
    const origins = new Map([...copies].map(([original, made]) => [made, original]));
    this.become(place, result === undefined ? given : result, origins);
  }

  record(effect: Effect, below: Path = []): void {
    this.changes?.push(Object.assign(effect, { entry: this.entry!, step: this.step, path: [...this.path, ...below] }));
  }

  inTheWay(problem: string, place: Draft): Refusal {
    return new Refusal(`${problem}, but ${this.where} is ${show(place.read())}.`, {
      obstacle: { path: [], label: 'written at' },
      hint: 'Use $set to replace the value.',
    });
  }

  /** As immutability-helper does, this works on a copy of the instance. */
  private applyInInstance(place: Draft, key: Key, spec: unknown): void {
    const instance = place.read();
    if (!isObject(instance)) throw this.inTheWay(`The spec needs an object to hold ${key}`, place);
    const part = new Draft(instance instanceof Map ? instance.get(key) : instance[key]);
    const untraced = new Application(this.namedCommands, undefined, `${this.where}.${key}`);
    untraced.setting = this.setting;
    untraced.apply(part, spec);
    this.set(
      place,
      update(instance, instance instanceof Map ? { $add: [[key, part.read()]] } : { $merge: under(key, part.read()) }),
    );
  }

  private lookUp(key: string): Command | undefined {
    const known = standardCommands[key] ?? this.namedCommands[key];
    const custom = this.setting?.commands?.[key] as AnyFunction | undefined;
    return known ?? (custom && ((argument, place) => this.call(place, (current) => custom(copy(argument), current))));
  }

  private holdsCommand(spec: unknown, depth = 0): boolean {
    if (!isPlain(spec) || depth > 8) return false;
    return Object.keys(spec).some(
      (key) => (key.startsWith('$') && this.lookUp(key)) || this.holdsCommand(spec[key], depth + 1),
    );
  }

  /** A key such as `$lib` is data when a spec stands under it, and otherwise a mistyped command. */
  private commandFor(key: string, inner: unknown): Command | undefined {
    const command = this.lookUp(key);
    if (command || this.holdsCommand(inner)) return command;
    const names = Object.keys({ ...standardCommands, ...this.setting?.commands });
    throw new Refusal(`${key} at ${this.where} is not a command.`, {
      hint: didYouMean(key, names) ?? `The commands are ${names.join(', ')}. Give your own in the commands option.`,
    });
  }

  private bareValue(value: unknown, place: Draft): Refusal {
    const command = Array.isArray(value) && (place.isList || place.isMissing) ? '$push' : '$set';
    return new Refusal(`The spec has the bare value ${show(value, 40)} at ${this.where}, where a command belongs.`, {
      ...(place.isMissing || this.path.length === 0 ? {} : { obstacle: { path: [], label: 'written at' } }),
      hint: `Say what to do with it: { ${command}: ${show(value, 40)} }`,
    });
  }
}

/** What a spec of standard commands makes of a value. */
export function resultOf(value: unknown, spec: unknown): unknown {
  const draft = new Draft(value);
  new Application().apply(draft, spec);
  return draft.read();
}
