import { isPlain, own, type Draft, type Fields, type Path, type Spec } from '../engine';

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
  return typeof request === 'string' ? request.split('?', 1)[0] : undefined;
}

/** The package that a request or an installed file belongs to. */
export function packageOf(request: string): string | undefined {
  const steps = request.split(/[\\/]/);
  const start = steps.lastIndexOf('node_modules') + 1;
  if (start === 0 && /^(\.|[\\/]|[A-Za-z]:[\\/]|file:)/.test(request)) return undefined;
  return steps.slice(start, start + (steps[start]?.startsWith('@') ? 2 : 1)).join('/');
}

export function loaderName(loader: unknown): string {
  const request = requestOf(loader);
  return request === undefined ? '(a function)' : (packageOf(request) ?? request);
}

/** Whether a loader, however it is written, is the one that `name` stands for. */
export function isLoader(loader: unknown, name: string): boolean {
  const request = requestOf(loader)?.replaceAll('\\', '/');
  const wanted = requestOf(name)!.replaceAll('\\', '/');
  if (request === undefined) return false;
  const installedAs = packageOf(request);
  if (request === wanted || installedAs === wanted) return true;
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

/** Options from text, as webpack reads them. */
function parseOptions(text: string): unknown {
  if (text.startsWith('{')) return JSON.parse(text);
  return { ...(require('node:querystring') as typeof import('node:querystring')).parse(text) };
}

/** A loader as an object, with its options as an object too. webpack would drop a query that stood beside them. */
export function unfoldLoader(loader: unknown): Fields {
  const fields = isPlain(loader) ? loader : { loader };
  const request = requestOf(loader);
  const query = String(fields.loader).slice((request?.length ?? Infinity) + 1);
  const text = typeof own(fields, 'options') === 'string' ? (fields.options as string) : !fields.options && query;
  return text ? { ...fields, loader: request, options: parseOptions(text) } : fields;
}
