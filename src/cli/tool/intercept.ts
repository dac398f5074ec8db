// Takes the place of the bundler's main function, in the process of a tool.
import Module from 'node:module';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { OWN_FOLDER, type Bundler, type Project } from '../../project';
import { isFunction, isObject, toList, type AnyFunction, type Fields } from '../../values';

/** The global through which the stand-in for an ES module reaches `wrap`. */
export const INTERCEPT = '__webpkrIntercept';

/** What the tool gets for a compiler, for the moment until it is stopped. It takes any call, and does nothing. */
const idle: unknown = new Proxy(function () {}, {
  get: (_, key) =>
    key === Symbol.toPrimitive ? () => '' : typeof key === 'symbol' || key === 'then' ? undefined : idle,
  apply: () => idle,
  set: () => true,
});

const MAIN_FILES: [RegExp, Bundler][] = [
  [/[\\/]webpack[\\/]lib[\\/]index\.js$/, 'webpack'],
  [/[\\/]@rspack[\\/]core[\\/]dist[\\/]index\.js$/, 'rspack'],
];

/** Next's own webpack gets its configs one by one, with a build in between. */
const CARRIED = /[\\/]next[\\/]dist[\\/]compiled[\\/]webpack[\\/]webpack\.js$/;

let released = false;

/** Lets the bundler work again, for the checks that ask it. */
export function releaseBundler(): void {
  released = true;
}

/** `onCall` gets what is given to a bundler that is a package of its own, and nothing for a carried one. */
export function intercept(
  onCall: (call?: { configs: readonly unknown[]; project: Omit<Project, 'dir'> }) => void,
): void {
  function wrap(main: unknown, file: string): unknown {
    const bundler = MAIN_FILES.find(([pattern]) => pattern.test(file))?.[1] ?? 'webpack';
    const wrapped: unknown = new Proxy(main as AnyFunction, {
      get: (target, key) =>
        ['webpack', 'rspack', 'default'].includes(key as string) && isFunction(Reflect.get(target, key))
          ? wrapped
          : Reflect.get(target, key),
      apply(target, self, args) {
        if (released) return Reflect.apply(target, self, args);
        const [given] = args;
        onCall(
          CARRIED.test(file)
            ? undefined
            : {
                configs: toList(given),
                project: { bundler, carried: main as Fields, bundlerDir: dirname(dirname(file)) },
              },
        );
        return idle;
      },
    });
    return wrapped;
  }
  Object.defineProperty(globalThis, INTERCEPT, { value: wrap });
  Module.register(pathToFileURL(join(OWN_FOLDER, 'cli', 'tool', 'rspack-hooks.js')));

  const prototype = Module.prototype as unknown as {
    _compile(this: NodeJS.Module, code: string, file: string, format?: string): unknown;
  };
  const compile = prototype._compile;
  prototype._compile = function (code, file, format) {
    const result = compile.call(this, code, file, format);
    const exported: unknown = this.exports;
    // The main file of webpack 4 is the one that later versions have behind theirs.
    const isMain =
      MAIN_FILES.some(([pattern]) => pattern.test(file)) ||
      (/[\\/]webpack[\\/]lib[\\/]webpack\.js$/.test(file) && 'DefinePlugin' in Object(exported));
    if (isMain && isFunction(exported)) this.exports = wrap(exported, file);
    else if (CARRIED.test(file) && isObject(exported)) {
      let main = exported.webpack;
      Object.defineProperty(exported, 'webpack', {
        get: () => (isFunction(main) ? wrap(main, file) : main),
        set: (given) => (main = given),
        enumerable: true,
      });
    }
    return result;
  };
}
