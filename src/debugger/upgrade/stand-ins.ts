// A config that names a removed plugin cannot load. It is then loaded again, with something in that plugin's place.
// A config that loads as it is never gets one, since it may be testing for the plugin.
import Module from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { readLines } from '../../core/lines';
import { callingFiles, captureCallSite, type Site } from '../../core/source';
import { isFunction, isPlain, noteArguments, own, type AnyFunction, type Constructor } from '../../core/values';
import { inNodeModules, OWN_FOLDER } from '../../webpack/project';
import { afterLoad } from '../../frontends/loading';
import { wrapFunction } from '../compiler';
import { NEW_ARGUMENTS, RETIRED } from './plugins';

const PACKAGES = new Map(
  Object.entries(RETIRED).flatMap(([name, each]) => (each.package ? [[each.package, name]] : [])),
);

/** For each name that something has stood in for, the line that asked for it. */
export const stoodIn = new Map<string, Site>();

/** Leads from a stand-in for a plugin with old arguments to the real class. */
export const realClasses = new WeakMap<object, Constructor>();

export function isRetiredName(name: string): boolean {
  return PACKAGES.has(name) || Object.hasOwn(RETIRED, name);
}

/** Whether a failed load is worth another try: its error, or a file that this names, has one of the old names in it. */
export function mayNeedStandIns(failure: string): boolean {
  const files = [...failure.matchAll(/(?:\/|\b[A-Z]:\\)[^:()'\n]*\.[cm]?[jt]s\b|[\w./\\-]+\.[cm]?[jt]s(?=:\d)/g)].map(
    ([file]) => file.replace(/^\/\/\//, '/'),
  );
  const text = [failure, ...files.filter((file) => !inNodeModules(file)).flatMap(readLines)].join('\n');
  const names = Object.entries({ ...RETIRED, ...NEW_ARGUMENTS }).flatMap(([name, each]) => [
    name,
    each.package ?? name,
  ]);
  return names.some((name) => text.includes(name));
}

function standIn(name: string, site?: Site): Constructor {
  if (site && !stoodIn.has(name)) stoodIn.set(name, site);
  class Plugin {
    constructor(...args: unknown[]) {
      noteArguments(this, args);
    }
    apply(): void {}
    /** extract-text's: the loaders that it was to run. */
    static extract(...args: unknown[]): unknown {
      return isPlain(args[0]) ? (args[0].use ?? args[0].loader) : args.findLast((each) => !isPlain(each));
    }
    extract(...args: unknown[]): unknown {
      return Plugin.extract(...args);
    }
  }
  return Object.defineProperty(Plugin, 'name', { value: name });
}

/** A constructor may refuse its old arguments. */
function lenient(name: string, real: unknown): unknown {
  return new Proxy(real as Constructor, {
    construct(type, args, target) {
      if (!NEW_ARGUMENTS[name]!.convert(args)) return Reflect.construct(type, args, target) as object;
      const instance = new (standIn(name))(...args);
      realClasses.set(instance, type);
      return instance;
    },
  });
}

function isAskedByProject(): boolean {
  return !inNodeModules(
    callingFiles().find((file) => file && !file.startsWith(OWN_FOLDER) && !file.startsWith('node:')) ?? '',
  );
}

/** webpack's exports are frozen, so this is a proxy of something else. */
function withRetired(real: object, place: string): object {
  return new Proxy(isFunction(real) ? function () {} : {}, {
    apply: (_, self, args) => Reflect.apply(real as AnyFunction, self, args),
    has: (_, key) => key in real,
    ownKeys: (target) => [...new Set([...Reflect.ownKeys(target), ...Reflect.ownKeys(real)])],
    getOwnPropertyDescriptor: (target, key) =>
      Reflect.getOwnPropertyDescriptor(target, key) ??
      (key in real ? { get: () => Reflect.get(real, key), enumerable: true, configurable: true } : undefined),
    get: function get(_, key): unknown {
      const value: unknown = Reflect.get(real, key);
      if (key === 'optimize') return withRetired(value as object, key);
      if (typeof key !== 'string' || !key.endsWith('Plugin') || !isAskedByProject()) return value;
      if (value) return Object.hasOwn(NEW_ARGUMENTS, key) ? lenient(key, value) : value;
      return own(own(RETIRED, key), 'exported')?.toString() === place ? standIn(key, captureCallSite(get)) : value;
    },
  });
}

export function installStandIns(): void {
  afterLoad((exported, file) => {
    const path = file.replaceAll('\\', '/');
    if (path.endsWith('/webpack/lib/index.js')) return withRetired(exported as object, '');
    const [name] = Object.entries(NEW_ARGUMENTS).find(([, each]) => path.includes(`/${each.package}/`)) ?? [];
    return name && isFunction(exported) && exported.name === name ? lenient(name, exported) : exported;
  });
  wrapFunction(Module.prototype, 'require', function load(require, self, args) {
    const name = PACKAGES.get(args[0] as string);
    return name ? standIn(name, captureCallSite(load, 3)) : require.apply(self, args);
  });
  Object.defineProperty(globalThis, '__webpkrStandIn', {
    value: (name: string) => standIn(PACKAGES.get(name)!, { source: undefined }),
  });
  Module.register(pathToFileURL(join(OWN_FOLDER, 'debugger/upgrade/stand-in-hooks.start.js')), {
    data: [...PACKAGES.keys()],
  });
}
