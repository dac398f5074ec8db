import { dirname, isAbsolute, resolve } from 'node:path';
import { parse } from 'node:querystring';
import type { Draft } from '../../core/engine';
import { isPlain, own, type Fields, type Path, type Spec } from '../../core/values';
import { isInstalled, loadPackage, manifestAbove, packageDir, packageOf } from '../project';

export interface FoundLoader {
  /** As written: text, an object or a function. With the `loader:` shorthand, the rule itself. */
  loader: unknown;
  /** From the rule. */
  path: Path;
  /** Its position once `use` is a list. */
  index: number;
}

export function loadersOf(rule: Fields): FoundLoader[] {
  const { use } = rule;
  if (Array.isArray(use))
    return use.flatMap((loader, index) => (loader ? [{ loader, path: ['use', index], index }] : []));
  if (use) return [{ loader: use, path: ['use'], index: 0 }];
  return rule.loader ? [{ loader: rule, path: [], index: 0 }] : [];
}

/** The name or path of a loader, without its query. */
export function requestOf(loader: unknown): string | undefined {
  const request = isPlain(loader) ? loader.loader : loader;
  return typeof request === 'string' ? (request.includes('?') ? request.split('?', 1)[0] : request) : undefined;
}

/** Where a loader stands in the config. */
export function placeOfLoader(rule: Path, { path }: FoundLoader): Path {
  return [...rule, ...(path.length > 0 ? path : ['loader'])];
}

/** Where the options of the loader at `place` stand. With the `loader:` shorthand, that is beside it. */
export function placeOfOptions(place: Path): Path {
  return [...(place.at(-1) === 'loader' ? place.slice(0, -1) : place), 'options'];
}

/** The name of a loader that another package carries inside it, as Next and Rsbuild carry css-loader. */
function carriedName(request: string, name: string): string | undefined {
  if (/(loader|plugin)$/.test(name)) return undefined;
  const inside = request
    .replaceAll('\\', '/')
    .replace(/^.*node_modules\/|\.[cm]?js$/g, '')
    .slice(name.length);
  const steps = inside.replace('/babel/loader', '/babel-loader').split('/');
  return steps.find((step) => /-plugin$|-loader$|\wLoader$/.test(step));
}

export function loaderName(loader: unknown): string {
  const request = requestOf(loader);
  if (request === undefined) return '(a function)';
  const name = packageOf(request);
  return name === undefined ? request : (carriedName(request, name) ?? name);
}

/** Whether a loader, however it is written, is the one that `name` stands for. */
export function isLoader(loader: unknown, name: string): boolean {
  const written = requestOf(loader);
  if (written === name) return true;
  // Most loaders can be ruled out at once: each way of naming one has the end of that name in it.
  if (written === undefined || (/^[\w-]+$/.test(name) && name !== 'babel-loader' && !written.includes(name)))
    return false;
  const [request, wanted] = [written, requestOf(name)!].map((each) => each.replaceAll('\\', '/')) as [string, string];
  const installedAs = packageOf(request);
  if (request === wanted || installedAs === wanted || loaderName(request) === wanted) return true;
  // A linked package, or a loader of the project's own, is known by its folder or its file.
  if (installedAs === undefined)
    return `${request.replace(/(\/(dist|lib|src|build))*(\/(index|cjs|loader))?\.\w+$/, '')}`.endsWith(`/${wanted}`);
  const inPackage = (text: string): string => text.replace(/^.*node_modules\/|\.[cm]?js$/g, '');
  return inPackage(request) === inPackage(wanted) || (request === installedAs && packageOf(wanted) === request);
}

/** Specs that turn the loaders of a rule into a `use` list, to be applied in turn. */
export function unfoldUse(rule: Draft): Spec[] {
  const use = rule.peek('use');
  if (!use.isMissing) return use.isList ? [] : [{ use: { $nest: 0 } }];
  if (rule.peek('loader').isMissing) return [];
  return ['loader', 'options']
    .filter((key) => rule.has(key))
    .map((from) => ({ $move: { from, to: ['use', 0, from] } }));
}

/** The `parseQuery` of a loader that reads its options through loader-utils, where `a=false` is not text. */
function ownQueryParser(request: string, dir: string): ((query: string) => Fields) | undefined {
  const name = packageOf(request);
  const home = isAbsolute(request) || !name ? dirname(resolve(dir, request)) : packageDir(name, [dir]);
  const dependencies = home && manifestAbove(home)?.manifest.dependencies;
  if (!home || own(dependencies, 'loader-utils') === undefined || !isInstalled('loader-utils', [home]))
    return undefined;
  const library = loadPackage('loader-utils', [home]) as { getOptions?: unknown; parseQuery(query: string): Fields };
  return library.getOptions ? library.parseQuery : undefined;
}

/** Options from text, as the loader would read them. */
function parseOptions(text: string, request: string, dir: string): unknown {
  const parseQuery = ownQueryParser(request, dir);
  if (parseQuery) return { ...parseQuery(`?${text}`) };
  if (text.startsWith('{') && text.endsWith('}')) return JSON.parse(text);
  return { ...parse(text, '&', '=', { maxKeys: 0 }) };
}

/** The text after a loader's `?`. */
export function queryOf(loader: unknown): string {
  return String(isPlain(loader) ? loader.loader : loader).slice((requestOf(loader)?.length ?? Infinity) + 1);
}

/** A loader as an object, with its options as an object too. webpack would drop a query that stood beside them. */
export function unfoldLoader(loader: unknown, dir = process.cwd()): Fields {
  const fields = isPlain(loader) ? loader : { loader };
  const request = requestOf(loader);
  const text =
    typeof own(fields, 'options') === 'string' ? (fields.options as string) : !fields.options && queryOf(loader);
  return text && request ? { ...fields, loader: request, options: parseOptions(text, request, dir) } : fields;
}
