import {
  Described,
  dig,
  isFunction,
  isObject,
  isPlain,
  own,
  reorder,
  shallowCopy,
  SpecError,
  symbolsOf,
  toPath,
  under,
  type Fields,
  type Key,
  type Path,
} from '../values';
import { show } from '../wording';
import type { Application } from './application';
import { update, type Draft } from './draft';

/** Changes the value at `place`. `run` applies further specs there, and keeps the record that `explain` reads. */
export type Command = (argument: unknown, place: Draft, run: Application) => void;
export type Commands = Readonly<Record<string, Command>>;

function listArgument(name: string, argument: unknown, run: Application): unknown[] {
  if (Array.isArray(argument)) return argument;
  throw new SpecError(`${name} at ${run.where} takes an array, not ${show(argument)}.`, {
    hint: `Put it in brackets: { ${name}: [${show(argument, 40)}] }`,
  });
}

function needList(name: string, place: Draft, run: Application): void {
  if (place.isMissing) run.set(place, []);
  else if (!place.isList) throw run.inTheWay(`${name} needs a list`, place);
}

function needObject(name: string, place: Draft, run: Application): void {
  if (place.isMissing) run.set(place, {});
  else if (!place.isPlain && !isObject(place.read())) throw run.inTheWay(`${name} needs an object`, place);
}

/** `$add` and `$remove`, which work on Maps and Sets. */
function onCollection(name: string): Command {
  return (argument, place, run) => {
    const items = listArgument(name, argument, run);
    const pairs = name === '$add' && items.every((item) => Array.isArray(item) && item.length === 2);
    const collection = place.read() ?? (pairs && items.length > 0 ? new Map() : new Set());
    if (!(collection instanceof Map || collection instanceof Set))
      throw run.inTheWay(`${name} needs a Map or a Set`, place);
    if (name === '$add' && collection instanceof Map && !pairs) {
      throw new SpecError(`$add on the Map at ${run.where} takes [key, value] pairs, not ${show(items)}.`);
    }
    run.set(place, update(collection, { [name]: items }));
  };
}

function withValue(container: unknown, [key, ...rest]: Path, value: unknown): unknown {
  if (key === undefined) return value;
  const inner = withValue(own(container, key), rest, value);
  return update(container ?? (typeof key === 'number' ? [] : {}), { $merge: under(key, inner) });
}

function move(from: Path, to: Path, place: Draft, run: Application): void {
  const whole = place.read();
  const rest = from.length === 0 ? undefined : update(whole, { $unset: from });
  let existed = 0;
  while (dig(rest, to.slice(0, existed + 1)) !== undefined && existed < to.length) existed++;
  place.set(withValue(rest, to, dig(whole, from)));
  run.record({ kind: 'move', from: [...run.path, ...from], existed: run.path.length + existed }, to);
}

/** immutability-helper's commands, with messages that are the same in every environment, and four of our own. */
export const standardCommands: Commands = {
  $set: (value, place, run) => run.set(place, value),

  $push(argument, place, run) {
    const added = listArgument('$push', argument, run);
    needList('$push', place, run);
    if (run.tracing && added.length > 0) run.record({ kind: 'splice', start: place.length, removed: [], added });
    place.push(added);
  },

  $unshift(argument, place, run) {
    const added = listArgument('$unshift', argument, run);
    needList('$unshift', place, run);
    if (run.tracing && added.length > 0) run.record({ kind: 'splice', start: 0, removed: [], added });
    place.unshift(added);
  },

  $splice(argument, place, run) {
    const splices = listArgument('$splice', argument, run).map((each) => listArgument('$splice', each, run));
    needList('$splice', place, run);
    for (const args of splices) {
      const before = place.read() as unknown[];
      const after = update(before, { $splice: [args] }) as unknown[];
      const added = args.slice(2);
      const index = Math.trunc(Number(args[0])) || 0;
      const start = index < 0 ? Math.max(0, before.length + index) : Math.min(index, before.length);
      run.record({
        kind: 'splice',
        start,
        added,
        removed: before.slice(start, start + before.length + added.length - after.length),
      });
      place.set(after);
    }
  },

  $merge(fields, place, run) {
    if (!isObject(fields)) throw new SpecError(`$merge at ${run.where} takes an object, not ${show(fields)}.`);
    needObject('$merge', place, run);
    if (!place.isPlain) return run.become(place, update(place.read(), { $merge: fields }));
    for (const key of Object.keys(fields)) run.applyAt(place, key, { $set: fields[key] });
    for (const key of symbolsOf(fields)) run.applyAtSymbol(place, key, { $set: Reflect.get(fields, key) });
  },

  $unset(argument, place, run) {
    const keys = listArgument('$unset', argument, run);
    needObject('$unset', place, run);
    if (!place.isPlain) return run.set(place, update(place.read(), { $unset: keys }));
    const symbols = keys.filter((key) => typeof key === 'symbol');
    if (symbols.length > 0) place.set(update(place.read(), { $unset: symbols }));
    for (const key of keys.filter((each) => typeof each !== 'symbol').map(String)) {
      if (run.tracing && place.has(key)) run.record({ kind: 'unset', before: place.peek(key).read() }, [key]);
      place.unset(key);
    }
  },

  $toggle(argument, place, run) {
    const keys = listArgument('$toggle', argument, run);
    needObject('$toggle', place, run);
    run.become(place, update(place.read(), { $toggle: keys }));
  },

  $add: onCollection('$add'),
  $remove: onCollection('$remove'),

  $apply(change, place, run) {
    if (change instanceof Described) throw cannotReplay(change);
    if (!isFunction(change)) throw new SpecError(`$apply at ${run.where} takes a function, not ${show(change)}.`);
    run.call(place, change);
  },

  /** Gives an object properties that are not enumerable. */
  $hide(fields, place, run) {
    needObject('$hide', place, run);
    const made = shallowCopy(place.read() as Fields);
    for (const key of Reflect.ownKeys(Object(fields))) {
      const value: unknown = Reflect.get(fields as object, key);
      Object.defineProperty(made, key, { value, enumerable: false, writable: true, configurable: true });
    }
    place.set(made);
  },

  /** Wraps the value: in a list for `0`, and otherwise in an object under that key. */
  $nest: (key, place, run) => move([], [key as Key], place, run),

  /** Moves one field deeper: `{ from: 'loader', to: ['use', 0, 'loader'] }`. */
  $move(argument, place, run) {
    const { from, to } = isPlain(argument) ? argument : ({} as Fields);
    const target = toPath(to);
    if (typeof from !== 'string' || !target)
      throw new SpecError(`$move at ${run.where} takes { from: key, to: path }.`);
    needObject('$move', place, run);
    move([from], target, place, run);
  },

  /** Puts a list's items in a new order, given as their old indices, or some keys of an object first. */
  $reorder(argument, place, run) {
    const order = listArgument('$reorder', argument, run) as Key[];
    const fits = place.isPlain
      ? order.every((key) => place.has(String(key)))
      : String(Object.keys(Object(place.read())).toSorted()) === String(order.toSorted());
    if (!fits) throw run.inTheWay(`$reorder needs the keys ${show(order)}`, place);
    if (place.isPlain) place.lead(order);
    else place.set(reorder(place.read(), order));
    run.record({ kind: 'reorder', order });
  },
};

export function cannotReplay(described: Described): SpecError {
  return new SpecError(`This entry cannot replay: the saved log has only the name of ${show(described)}.`, {
    hint: 'Functions and instances are not saved. Evaluate the config again to get them.',
  });
}
