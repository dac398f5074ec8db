// webpack-chain keeps its values in Maps and Sets. Each gets the line of the traced call that gave it.
import { types } from 'node:util';
import { throughCall, type Site } from '../../core/source';
import { dig, isContainer, isFunction, isObject, isPlain, toList, type AnyFunction } from '../../core/values';
import { follow, followIntoPlugin } from './copies';
import { fieldOf, memberOf } from './inert';
import { lastWrite, matchItems, notes, notesOf, noteWrite } from './writes';

interface Chained {
  store: Map<string, unknown> | Set<unknown>;
}

const watched = new WeakMap<object, Set<string>>();

/** Calls `then` after a method, in whichever class of `instance` has it. */
function afterMethod(
  instance: object,
  name: string,
  then: (self: Chained, result: unknown, args: unknown[]) => void,
): void {
  let owner: object | null = instance;
  while (owner && !Object.hasOwn(owner, name)) owner = Object.getPrototypeOf(owner);
  if (!owner || watched.get(owner)?.has(name)) return;
  watched.set(owner, new Set(watched.get(owner)).add(name));
  const apply = (method: AnyFunction, self: Chained, args: unknown[]): unknown => {
    const result = Reflect.apply(method, self, args);
    then(self, result, args);
    return result;
  };
  Reflect.set(owner, name, new Proxy(Reflect.get(owner, name) as AnyFunction, { apply }));
}

export function isChain(value: object): boolean {
  return (
    types.isMap(fieldOf(value, 'store')) && Object.hasOwn(value, 'resolve') && isFunction(memberOf(value, 'toConfig'))
  );
}

/** Watches the classes of a chained config. `current` gives the line of the call that is being made. */
export function watchChain(config: object, current: () => Site | undefined): void {
  afterMethod(config, 'set', (self, _, [key, value]) => {
    const previous = lastWrite(self, String(key));
    if (isContainer(value)) follow(value, [previous?.value], throughCall(current()));
    noteWrite(self, String(key), { value, site: current(), previous });
    notesOf(self).born ??= current();
    if (key !== 'plugin') return;
    afterMethod(self, 'toConfig', (plugin, made) => {
      const args = toList((plugin.store as Map<string, unknown>).get('args'));
      if (isObject(made)) followIntoPlugin(made, args, lastWrite(plugin, 'plugin')?.site);
    });
  });
  afterMethod(
    config,
    'entries',
    (self, made) => isObject(made) && notes.set(made, { ...notes.get(self), fields: new Map(notes.get(self)?.fields) }),
  );
  afterMethod(config, 'clean', (self, made, [given]) => {
    if (!isObject(made)) return;
    notes.set(made, { born: notes.get(self)?.born, fields: new Map(notes.get(given as object)?.fields) });
    // A part that is a chain of its own, such as `alias`, was never set. A later line may still replace it.
    for (const key of Object.keys(made)) {
      const value = fieldOf(made, key);
      const site = isPlain(value) && !lastWrite(made, key) ? notes.get(value)?.born : undefined;
      if (site) noteWrite(made, key, { value, site });
    }
  });

  const set = dig(config, ['resolve', 'extensions']);
  if (!isObject(set)) return;
  for (const name of ['add', 'prepend', 'merge']) {
    afterMethod(set, name, (self) => {
      const items = matchItems([...self.store], notesOf(self).items ?? []);
      Object.assign(notesOf(self), {
        items: items.map((write) => (write.site ? write : { ...write, site: current() })),
      });
      notesOf(self).born ??= current();
    });
  }
  afterMethod(set, 'values', (self, made) => isObject(made) && notes.set(made, { ...notes.get(self) }));
}
