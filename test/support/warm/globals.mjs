// Takes back what a program has changed in the objects that all modules of a process share.
import { AsyncLocalStorage } from 'node:async_hooks';
import { createRequire, syncBuiltinESMExports } from 'node:module';

const require = createRequire(import.meta.url);
const { defineProperty, getOwnPropertyDescriptor, ownKeys } = Reflect;

const BUILT_IN = ['child_process', 'dgram', 'fs', 'module', 'net', 'os', 'path', 'util', 'vm', 'worker_threads'];

/** An object with its functions and their prototypes. No getter runs, since many of Node's load more code. */
function withFunctions(object) {
  const values = ownKeys(object).map((key) => getOwnPropertyDescriptor(object, key).value);
  const functions = values.filter((value) => typeof value === 'function');
  return [object, ...functions, ...functions.map(({ prototype }) => prototype)].filter(Boolean);
}

function sharedObjects() {
  const roots = [globalThis, process, ...BUILT_IN.map((name) => require(`node:${name}`))];
  const inner = [console, JSON, Math, process.stdout, process.stderr, require('node:fs').promises, require.extensions];
  return new Set([...roots.flatMap(withFunctions), ...inner]);
}

/** Gives the function that makes an object's own fields what they are now. */
export function keepFields(object) {
  const fields = new Map(ownKeys(object).map((key) => [key, getOwnPropertyDescriptor(object, key)]));
  return () => restoreFields(object, fields);
}

function restoreFields(object, fields) {
  const isSame = (a, b) => a && Object.is(a.value, b.value) && a.get === b.get;
  for (const key of ownKeys(object)) if (!fields.has(key)) delete object[key];
  for (const [key, field] of fields)
    if (!isSame(getOwnPropertyDescriptor(object, key), field)) defineProperty(object, key, field);
}

/** Puts `call` in the place of a method, for good. */
export function wrap(holder, name, call) {
  holder[name] = new Proxy(holder[name], { apply: call });
}

/** Notes how things are now, and gives the function that makes them so again. */
export function keepGlobals() {
  const shared = sharedObjects();
  wrap(Object, 'defineProperty', (define, _, [object, key, field]) =>
    define(object, key, shared.has(object) && !Object.hasOwn(object, key) ? { ...field, configurable: true } : field),
  );

  // Node goes through every storage that was ever used, for each new promise.
  const storages = new Set();
  for (const name of ['run', 'enterWith'])
    wrap(
      AsyncLocalStorage.prototype,
      name,
      (enter, storage, args) => (storages.add(storage), enter.apply(storage, args)),
    );

  const emitters = [process, process.stdout, process.stderr].map((emitter) => [
    emitter,
    emitter.eventNames().flatMap((name) => emitter.rawListeners(name)),
  ]);
  const restorers = [...shared].map(keepFields);
  return () => {
    for (const [emitter, kept] of emitters)
      for (const name of emitter.eventNames())
        for (const listener of emitter.rawListeners(name)) if (!kept.includes(listener)) emitter.off(name, listener);
    for (const restore of restorers) restore();
    syncBuiltinESMExports();
    for (const storage of storages) storage.disable();
    storages.clear();
  };
}
