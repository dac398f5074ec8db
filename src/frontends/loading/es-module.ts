import { errorAt, locate, type Site } from '../../core/source';
import { messageOf, SpecError, type Fields } from '../../core/values';
import { didYouMean } from '../../core/wording';
import { acorn, IMPORT, translate, type Dependency, type Translation } from './translate';

const translated = new WeakSet<object>();

function expose(target: Fields, name: string, get: () => unknown): void {
  Object.defineProperty(target, name, { get, enumerable: true, configurable: true });
}

export function isTranslated(exports: unknown): boolean {
  return translated.has(exports as object);
}

/** What `import * as x` gives for a module with these exports. Compiled ones were ES modules to their authors. */
export function namespaceOf(exports: unknown, compiled: boolean): Fields {
  const fields = Object(exports) as Fields & { [Symbol.toStringTag]?: string };
  if (translated.has(fields) || fields[Symbol.toStringTag] === 'Module' || (compiled && fields.__esModule))
    return fields;
  const namespace: Fields = { default: exports };
  for (const key of Object.keys(fields)) if (key !== 'default') expose(namespace, key, () => fields[key]);
  return namespace;
}

function syntaxErrorIn(code: string): { message: string; loc: { line: number; column: number } } | undefined {
  try {
    acorn().parse(code, { ecmaVersion: 'latest', allowReturnOutsideFunction: true });
    return undefined;
  } catch (error) {
    return error as ReturnType<typeof syntaxErrorIn>;
  }
}

/** The translation of a file, if it is an ES module. As in Node, code that cannot be CommonJS is one. */
export function asEsModule(code: string, file: string): Translation | undefined {
  if (!/\.m[jt]s$/.test(file) && !(/\b(import|export)\b[^$(]/.test(code) && syntaxErrorIn(code))) return undefined;
  try {
    return translate(code);
  } catch (cause) {
    const { line, column } = (cause as { loc: { line: number; column: number } }).loc;
    throw errorAt(
      { source: { file, line, column: column + 1 } },
      `Syntax error: ${messageOf(cause).replace(/ \(\d+:\d+\)$/, '.')}`,
    );
  }
}

/** What an ES module needs from the loader around it. */
export interface Importer {
  meta: object;
  namespace(specifier: string): Fields;
  hintFor(name: string): string | undefined;
}

/** Prepares `module` for an ES module, and gives the CommonJS code that runs it, with every line where it was. */
export function asCommonJs(
  module: NodeJS.Module,
  { body, dependencies, exports: variables }: Translation,
  importer: Importer,
): string {
  const exports: Fields = Object.defineProperty(Object.create(null), '__esModule', { value: true });
  translated.add((module.exports = exports));
  const bindings = Object.create(null) as Fields;
  for (const name of ['module', 'exports', 'require', '__filename', '__dirname']) bindings[name] = undefined;
  const at = (line: number): Site => ({ source: { file: module.filename, line, column: 1 } });

  function link({ specifier, links }: Dependency): void {
    const namespace = importer.namespace(specifier);
    for (const { name, local, exported } of links) {
      if (name !== '*' && !(name in namespace)) {
        const hint = specifier === 'webpkr/dsl' ? importer.hintFor(name) : didYouMean(name, Object.keys(namespace));
        throw new SpecError(`'${specifier}' has no export called ${name}.`, { hint });
      }
      const get = (): unknown => (name === '*' ? namespace : namespace[name]);
      if (local !== undefined) expose(bindings, local, get);
      else if (exported !== undefined) expose(exports, exported, get);
      else
        for (const key of Object.keys(namespace))
          if (key !== 'default' && !(key in exports)) expose(exports, key, () => namespace[key]);
    }
  }

  bindings[IMPORT] = {
    meta: importer.meta,
    link(getters: [string, () => unknown][]): void {
      for (const [name, get] of getters) expose(exports, name, get);
      for (const dependency of dependencies) {
        try {
          link(dependency);
        } catch (thrown) {
          throw locate(thrown, at(dependency.line));
        }
      }
    },
  };
  Object.assign(module, { bindings });
  const getters = [...variables].map(([name, variable]) => `[${JSON.stringify(name)}, () => ${variable}]`);
  const code = `with (module.bindings) (function () { 'use strict'; ${IMPORT}.link([${getters.join()}]);${body}\n})()`;
  // It has parsed as a module, so this is about the one thing that a module can do and a function cannot.
  const waits = body.includes('await') && syntaxErrorIn(code);
  if (!waits) return code;
  throw errorAt(
    at(waits.loc.line),
    'This file uses await at its top level, but scripts are synchronous.',
    'Await what you need in webpack.config.js, before the script runs.',
  );
}
