import { specBetween, type Change, type Effect } from '../history';
import { NONE, type EffectStep, type Entry } from '../log';
import {
  copy,
  Described,
  formatPath,
  isFunction,
  isLiteral,
  isObject,
  isPlain,
  MAX_DEPTH,
  SpecError,
  symbolsOf,
  toIndex,
  tooDeep,
  under,
  withOriginals,
  type AnyFunction,
  type Key,
  type Path,
  type Spec,
} from '../values';
import { didYouMean, show } from '../wording';
import { standardCommands, type Command, type Commands } from './commands';
import { Draft, update } from './draft';
import { specContextOf, type CustomCommands, type SpecContext } from './spec-context';
import { callOnCopy } from './user-function';

/** Walks specs into a draft, checks them on the way, and records what they change when asked to. */
export class Application {
  /** Where the walk is. After a throw, where it failed. */
  readonly path: Key[] = [];
  /** The innermost entry being applied. */
  entry: Entry | undefined;
  step = 0;
  /** Set where the entry's data does not tell its effect: it ran a function, selected, or went into an instance. */
  isMoreThanData = false;
  /** The objects to which the entry has given a symbol as a key. No change says so. */
  withSymbols: readonly Path[] = NONE;
  specContext: SpecContext | undefined;
  givenCommands: CustomCommands | undefined;

  constructor(
    readonly namedCommands: Commands = {},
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
        throw new SpecError(
          `$set at ${this.where} replaces the whole value, so it cannot be used with ${keys.find((k) => k !== key)}.`,
        );
      }
      if (command && command !== standardCommands[key]) this.isMoreThanData = true;
      if (command) command(inner, place, this);
      else this.applyAt(place, key, inner);
    }
    for (const key of symbolsOf(spec)) this.applyAtSymbol(place, key, Reflect.get(spec, key));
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
    const { entry, specContext } = this;
    this.entry = entry?.children?.[index] ?? entry;
    this.specContext = specContextOf(spec) ?? specContext;
    this.apply(place, spec);
    Object.assign(this, { entry, specContext });
  }

  /** Does what a saved entry did. */
  applyEffect(root: Draft, entry: Entry, effect: readonly EffectStep[]): void {
    this.isMoreThanData = true;
    for (const { spec, inside, child = NONE } of effect) {
      this.entry = child.reduce((parent: Entry, index) => parent.children?.[index] ?? parent, entry);
      if (!inside) this.apply(root, spec);
      else this.record({ kind: 'set', isInInstance: true, before: inside.before, after: inside.after }, inside.path);
    }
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
    place.set(withOriginals(value, (part) => origins?.get(part)));
  }

  /** Calls a user's function, and takes its result. */
  call(place: Draft, change: AnyFunction): void {
    this.isMoreThanData = true;
    const { result, origins, insideInstances } = callOnCopy(change, place.read(), this);
    this.become(place, result, origins);
    for (const { path, ...values } of insideInstances)
      this.record({ kind: 'set', isInInstance: true, ...values }, path);
  }

  record(effect: Effect, below: Path = []): void {
    this.changes?.push(Object.assign(effect, { entry: this.entry!, step: this.step, path: [...this.path, ...below] }));
  }

  inTheWay(problem: string, place: Draft): SpecError {
    return new SpecError(`${problem}, but ${this.where} is ${show(place.read())}.`, {
      obstacle: { path: [], label: 'written at' },
      hint: 'Use $set to replace the value.',
    });
  }

  /** No path leads through a symbol, so what happens there has no history. */
  applyAtSymbol(place: Draft, key: symbol, spec: unknown): void {
    if (place.isMissing) this.set(place, {});
    const holder = place.read();
    if (!isObject(holder)) throw this.inTheWay(`The spec needs an object to hold ${String(key)}`, place);
    this.withSymbols = [...this.withSymbols, [...this.path]];
    place.set(update(holder, { $merge: { [key]: this.untraced(Reflect.get(holder, key), String(key), spec) } }));
  }

  private untraced(value: unknown, key: Key, spec: unknown): unknown {
    const part = new Draft(value);
    const inner = new Application(this.namedCommands, undefined, `${this.where}.${key}`);
    Object.assign(inner, { specContext: this.specContext, givenCommands: this.givenCommands, entry: this.entry });
    inner.apply(part, spec);
    return part.read();
  }

  /** As immutability-helper does, this works on a copy of the instance. */
  private applyInInstance(place: Draft, key: Key, spec: unknown): void {
    const instance = place.read();
    if (!isObject(instance)) throw this.inTheWay(`The spec needs an object to hold ${key}`, place);
    this.isMoreThanData = true;
    const part = this.untraced(instance instanceof Map ? instance.get(key) : instance[key], key, spec);
    this.set(place, update(instance, instance instanceof Map ? { $add: [[key, part]] } : { $merge: under(key, part) }));
  }

  private lookUp(key: string): Command | undefined {
    const custom = (this.givenCommands?.[key] ?? this.specContext?.commands?.[key]) as AnyFunction | undefined;
    if (custom) return (argument, place) => this.call(place, (current) => custom(copy(argument), current));
    return standardCommands[key] ?? this.namedCommands[key];
  }

  private holdsCommand(spec: unknown, depth = 0): boolean {
    if (!isPlain(spec) || depth > 8) return false;
    return Object.keys(spec).some(
      (key) => (key.startsWith('$') && this.lookUp(key)) || this.holdsCommand(spec[key], depth + 1),
    );
  }

  /** A key such as `$lib` is data when its value is a spec, and otherwise a mistyped command. */
  private commandFor(key: string, inner: unknown): Command | undefined {
    const command = this.lookUp(key);
    if (command || this.holdsCommand(inner)) return command;
    const names = Object.keys({ ...standardCommands, ...this.specContext?.commands, ...this.givenCommands });
    throw new SpecError(`${key} at ${this.where} is not a command.`, {
      hint: didYouMean(key, names) ?? `The commands are ${names.join(', ')}. Give your own in the commands option.`,
    });
  }

  private bareValue(value: unknown, place: Draft): SpecError {
    const command = Array.isArray(value) && (place.isList || place.isMissing) ? '$push' : '$set';
    return new SpecError(`The spec has the bare value ${show(value, 40)} at ${this.where}, where a command belongs.`, {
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
