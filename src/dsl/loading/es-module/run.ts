import { isBuiltin } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { compileFunction } from 'node:vm';
import {
  didYouMean,
  isFunction,
  isObject,
  messageOf,
  Refusal,
  locate,
  WebpkrError,
  type Fields,
} from '../../../engine';
import { hintForUnknown } from '../../mistakes';
import { loader, type LoadedModule } from '../node-internals';
import { IMPORT, translate, type Dependency, type Translation } from './translate';

/** Runs `load`, which loads either a package or a script file. */
type Loading = (inPackage: boolean, load: () => unknown) => unknown;

interface NativeImports {
  resolve(specifier: string): string;
  load(specifier: string, options?: unknown): Promise<unknown>;
}

const nativeImports = new Map<string, NativeImports>();

/** Node's own `import` as seen from a folder, through an ES module that exists only in memory. */
function importsFrom(dir: string): NativeImports {
  if (!nativeImports.has(dir)) {
    const file = join(dir, 'webpkr-imports.mjs');
    const module = new loader(file);
    module._compile(
      'export const resolve = (s) => import.meta.resolve(s), load = (s, o) => import(s, o);',
      file,
      'module',
    );
    nativeImports.set(dir, module.exports as NativeImports);
  }
  return nativeImports.get(dir)!;
}

/** What `import * as x` would give. */
function namespaceOf(module: LoadedModule, specifier: string, loading: Loading): Fields {
  const local = /^(\.\.?\/|\/|file:|#)/.test(specifier);
  let request = specifier;
  if (local && !specifier.startsWith('#')) request = fileURLToPath(new URL(specifier, pathToFileURL(module.filename)));
  else if (!isBuiltin(specifier)) {
    const url = loading(true, () => importsFrom(dirname(module.filename)).resolve(specifier)) as string;
    request = fileURLToPath(url);
  }
  const exports = local ? module.require(request) : loading(true, () => module.require(request));
  const fields: Fields = isObject(exports) || isFunction(exports) ? (exports as Fields) : {};
  const isModule =
    (fields as { [Symbol.toStringTag]?: string })[Symbol.toStringTag] === 'Module' || translated.has(fields);
  // A script file that tsx has compiled was an ES module to its author.
  if (isModule || (local && fields.__esModule)) return fields;
  const namespace: Fields = { default: exports };
  for (const key of Object.keys(fields)) if (key !== 'default') expose(namespace, key, () => fields[key]);
  return namespace;
}

const translated = new WeakSet<object>();

function expose(target: Fields, name: string, get: () => unknown): void {
  Object.defineProperty(target, name, { get, enumerable: true, configurable: true });
}

function link({ specifier, links }: Dependency, namespace: Fields, bindings: Fields, exports: Fields): void {
  for (const { name, local, exported } of links) {
    if (name !== '*' && !(name in namespace)) {
      const hint = specifier === 'webpkr/dsl' ? hintForUnknown(name) : didYouMean(name, Object.keys(namespace));
      throw new Refusal(`'${specifier}' has no export called ${name}.`, { hint });
    }
    const get = name === '*' ? (): unknown => namespace : (): unknown => namespace[name];
    if (local !== undefined) expose(bindings, local, get);
    else if (exported !== undefined) expose(exports, exported, get);
    else
      for (const key of Object.keys(namespace))
        if (key !== 'default' && !(key in exports)) expose(exports, key, () => namespace[key]);
  }
}

function compileBody(
  { body, exports }: Translation,
  file: string,
  bindings: Fields,
): ReturnType<typeof compileFunction> {
  const getters = [...exports].map(([name, variable]) => `[${JSON.stringify(name)}, () => ${variable}]`);
  try {
    const code = `'use strict'; ${IMPORT}.link([${getters.join()}]);\n${body}`;
    return compileFunction(code, [IMPORT], { filename: file, lineOffset: -1, contextExtensions: [bindings] });
  } catch (cause) {
    // It has parsed as a module, so this is about the one thing that a module can do and a function cannot.
    const line = Number(/:(\d+)\n/.exec(String((cause as Error).stack))?.[1] ?? 1);
    throw new WebpkrError('This file uses await at its top level, but scripts are synchronous.', {
      source: { file, line, column: 1 },
      hint: 'Await what you need in webpack.config.js, before the script runs.',
    });
  }
}

/** Runs an ES module into `module.exports`. Unless it is `declared` as one, it may prove not to be, and is left alone. */
export function runEsModule(
  module: LoadedModule,
  code: string,
  file: string,
  declared: boolean,
  loading: Loading,
): boolean {
  let translation: Translation;
  try {
    translation = translate(code);
  } catch (cause) {
    if (!declared) return false;
    const { line = 1, column = 0 } = (cause as { loc?: { line: number; column: number } }).loc ?? {};
    throw new WebpkrError(`Syntax error: ${messageOf(cause).replace(/ \(\d+:\d+\)$/, '.')}`, {
      source: { file, line, column: column + 1 },
    });
  }
  if (!declared && !translation.hasModuleSyntax) return false;

  const exports: Fields = Object.defineProperty(Object.create(null), '__esModule', { value: true });
  translated.add((module.exports = exports));
  const bindings = Object.create(null) as Fields;
  const dir = dirname(file);
  const importer = Object.assign((specifier: string, options?: unknown) => importsFrom(dir).load(specifier, options), {
    meta: {
      url: pathToFileURL(file).href,
      filename: file,
      dirname: dir,
      resolve: (specifier: string) => importsFrom(dir).resolve(specifier),
    },
    link(getters: [string, () => unknown][]): void {
      for (const [name, get] of getters) expose(exports, name, get);
      for (const dependency of translation.dependencies) {
        try {
          link(dependency, namespaceOf(module, dependency.specifier, loading), bindings, exports);
        } catch (thrown) {
          const missing = /MODULE_NOT_FOUND$/.test(String((thrown as { code?: unknown })?.code));
          const fault = missing
            ? new Refusal(
                messageOf(thrown)
                  .split('\n')[0]!
                  .replace(/ imported from .*/, ''),
                { cause: thrown },
              )
            : thrown;
          throw locate(fault, { source: { file, line: dependency.line, column: 1 } });
        }
      }
    },
  });
  Reflect.apply(compileBody(translation, file, bindings), undefined, [importer]);
  return true;
}
