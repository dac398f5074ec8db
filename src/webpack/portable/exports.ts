// Finds the package that exports a class or a function, and loads it again.
import { isBuiltin } from 'node:module';
import { dirname, isAbsolute, relative, sep } from 'node:path';
import { readText } from '../../core/lines';
import {
  attempt,
  getOrAdd,
  isContainer,
  isFunction,
  isObject,
  isPlain,
  mayBeLibrary,
  messageOf,
  once,
  requestOf,
  SpecError,
  type AnyFunction,
  type Exported,
} from '../../core/values';
import { bundlersOwnExport, manifestAbove, packageDir, requireFrom } from '../project';
import { isPackageName, notInProject, type Packages } from './packages';

export type Require = (request: string) => unknown;

/** A place in a loaded module. */
interface Slot {
  file: string;
  keys: string[];
  read(): unknown;
}

/** An object with more keys is data. */
const MOST_KEYS = 500;
const IMPORTS = /^(?:import|export)\b[^'";]*?\bfrom\s*['"]([^'"./][^'"]*)['"]/gm;

/** The loaded modules, by the functions that they hold. A getter may load more, so it is only listed, under its key. */
class LoadedModules {
  private readonly slots = new Map<unknown, Slot[]>();

  add(file: string, value: unknown, keys: string[] = []): void {
    if (isFunction(value)) getOrAdd(this.slots, value, () => []).push({ file, keys, read: () => value });
    if (keys.length === 2 || !(isFunction(value) || isObject(value)) || Array.isArray(value)) return;
    const names = Object.getOwnPropertyNames(value).filter((name) => isExportKey(name));
    for (const name of keys.length === 0 || names.length < MOST_KEYS ? names : []) {
      const field = attempt(() => Object.getOwnPropertyDescriptor(value, name));
      const read = (): unknown => attempt(() => Reflect.get(value, name));
      if (!field?.get || name === 'default') this.add(file, read(), [...keys, name]);
      else getOrAdd(this.slots, name, () => []).push({ file, keys: [...keys, name], read });
    }
  }

  holding(wanted: AnyFunction): Slot[] {
    return [wanted, wanted.name].flatMap((key) => this.slots.get(key) ?? []).filter(({ read }) => read() === wanted);
  }
}

function isExportKey(key: string): boolean {
  return !/^(prototype|constructor|__proto__|caller|arguments)$/.test(key);
}

/** A whole package goes before one of its files, and a short way before a long one. */
function compare(a: Exported, b: Exported): number {
  const text = (each: Exported): string => JSON.stringify(each);
  return (
    Number(Boolean(a.subpath)) - Number(Boolean(b.subpath)) ||
    a.export.length - b.export.length ||
    (text(a) < text(b) ? -1 : 1)
  );
}

export class Exports {
  private readonly known = new Map<AnyFunction, Exported | undefined>();

  /** `files` gives the user's files, whose imports Node's cache does not list. */
  constructor(
    private readonly packages: Packages,
    private readonly files: () => Iterable<string>,
  ) {}

  /** An ES module that has been imported does not run again when it is required. */
  private importedModules(): [string, unknown][] {
    return [...this.files()].flatMap((importer) =>
      [...readText(importer).matchAll(IMPORTS)].flatMap(([line, request]): [string, unknown][] => {
        const load = requireFrom(dirname(importer));
        const file = /^\w+ type\b/.test(line) ? undefined : attempt(() => load.resolve(request!));
        const isModule = (path: string): boolean =>
          path.endsWith('.mjs') || (path.endsWith('.js') && manifestAbove(dirname(path))?.manifest.type === 'module');
        return file && isAbsolute(file) && isModule(file) ? [[file, attempt(() => load(file))]] : [];
      }),
    );
  }

  private readonly modules = once(() => {
    const required = Object.entries(require.cache).map(([file, module]): [string, unknown] => [file, module?.exports]);
    return [...new Map([...required, ...this.importedModules()])].filter(([file]) => !file.endsWith('.json'));
  });

  private readonly loaded = once(() => {
    const modules = new LoadedModules();
    for (const [file, exported] of this.modules()) modules.add(file, exported);
    return modules;
  });

  private exportAt({ file, keys }: Omit<Slot, 'read'>): Exported[] {
    const dir = this.packages.around(file);
    const name = dir && this.packages.nameOf(dir);
    if (!dir || !name) return [];
    const copy = this.packages.named(name) ?? { name, dir, from: dir };
    const listed = Object.keys(Object(manifestAbove(copy.dir)?.manifest.exports)).filter((key) => key.startsWith('./'));
    const path = `/${relative(copy.dir, file).replaceAll(sep, '/')}`;
    const subpath = ['', ...listed.map((key) => key.slice(1)), path, path.replace(/\.\w+$/, '')].find(
      (each) => attempt(() => requireFrom(copy.from).resolve(copy.name.split(' ').at(-1) + each)) === file,
    );
    return subpath === undefined ? [] : [{ package: copy.name, ...(subpath && { subpath }), export: keys }];
  }

  /** The log has a copy of a plain object, so a library is known by its functions. */
  readonly moduleOf = (value: object): Exported | undefined => {
    if (!mayBeLibrary(value)) return undefined;
    const keys = Object.keys(value);
    const isSame = (part: unknown, own: unknown): boolean =>
      Object.is(part, own) || (isContainer(part) && isContainer(own));
    const isIt = (exported: unknown): boolean =>
      exported === value ||
      (isPlain(value) &&
        isObject(exported) &&
        keys.length === Object.keys(exported).length &&
        keys.every((key) => attempt(() => Object.hasOwn(exported, key) && isSame(value[key], exported[key]))));
    return this.modules()
      .flatMap(([file, exported]) => (isIt(exported) ? this.exportAt({ file, keys: [] }) : []))
      .sort(compare)[0];
  };

  readonly of = (value: AnyFunction): Exported | undefined =>
    bundlersOwnExport(value) ??
    getOrAdd(this.known, value, () => {
      const slots = isFunction(value) ? this.loaded().holding(value) : [];
      return slots.flatMap((slot) => this.exportAt(slot)).sort(compare)[0];
    });
}

/** The file that names an export may come from anywhere. So only an installed package is loaded. */
export function loadExport(from: Exported, packages: Packages, require: Require, isModule = false): unknown {
  const { projectDir } = packages;
  const name = from.package.split(' ').at(-1)!;
  const request = requestOf(from);
  if (isBuiltin(request) || !isPackageName(name) || !/^(\/[\w@$+~-][\w@$+~.-]*)*$/.test(from.subpath ?? ''))
    throw new SpecError(`it names ${JSON.stringify(request)}, and a replay loads only installed packages.`);
  const copy = packages.named(from.package);
  if (!copy && name !== from.package) throw notInProject(from.package, projectDir);
  let value: unknown;
  try {
    // The project cannot ask for a package by its name if only another package depends on it.
    const isIndirect = copy && packageDir(name, [projectDir]) !== copy.dir;
    value = require(isIndirect ? requireFrom(copy.from).resolve(request) : request);
  } catch (cause) {
    if (!copy) throw notInProject(name, projectDir);
    throw new SpecError(`${request} could not be loaded: ${messageOf(cause).split('\n')[0]}`, { cause });
  }
  for (const key of from.export)
    value = isExportKey(key) && Object.hasOwn(Object(value), key) ? Reflect.get(Object(value), key) : undefined;
  if (isFunction(value) || (isModule && isObject(value))) return value;
  const what = from.export.length > 0 ? `has no function called ${from.export.join('.')}` : 'is not a function';
  throw new SpecError(`the installed ${request} ${what}.`, {
    hint: 'Install the version that the log was saved with.',
  });
}
