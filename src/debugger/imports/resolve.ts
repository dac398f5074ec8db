// Asks the bundler itself what requests resolve to. It compiles a stub of each importing file that makes only those
// requests, so rules, externals and plugins all have their say, and no loader of the project runs.
import { realpathSync } from 'node:fs';
import { join } from 'node:path';
import type { Compiler } from 'webpack';
import { isPlain, type Fields } from '../../core/values';
import { OWN_FOLDER } from '../../webpack/project';
import { factsOf } from '../../webpack/rules';
import { keepTaps, runCompiler, type Subject } from '../compiler';
import { graphOf, type Graph, type Request } from './graph';

export type Outcome =
  | { kind: 'file' | 'external' | 'other'; name: string }
  | { kind: 'ignored'; name?: undefined }
  | { kind: 'missing'; name?: undefined; message: string };

const STUB = join(OWN_FOLDER, 'debugger/imports/stub-loader.start.js');

const CODE: Record<Request['kind'], (request: string) => string> = {
  import: (request) => `import(/* webpackMode: "eager" */ ${request});`,
  require: (request) => `require(${request});`,
  url: (request) => `globalThis.url = new URL(${request}, import.meta.url);`,
};

function withoutLoaders(rules: unknown): unknown[] {
  return (Array.isArray(rules) ? rules : []).filter(isPlain).map((rule) => {
    const {
      use: _use,
      loader: _loader,
      options: _options,
      enforce: _enforce,
      parser: _parser,
      generator: _generator,
      type: _type,
      ...rest
    } = rule;
    return {
      ...rest,
      ...Object.fromEntries(
        ['rules', 'oneOf'].filter((key) => rule[key]).map((key) => [key, withoutLoaders(rule[key])]),
      ),
    };
  });
}

/** Each spelling of a file that the bundler may arrive at. */
function spellingsOf(resource: string): string[] {
  const { resource: file, query } = factsOf(resource) as Record<string, string>;
  try {
    return [resource, realpathSync(file!) + query];
  } catch {
    return [resource];
  }
}

function compileStubs(subject: Subject, requests: readonly Request[]): Promise<Graph> {
  const stubs = new Map<string, string>();
  const importers = new Set(requests.map(({ from }) => from));
  for (const { from, request, kind } of requests)
    for (const resource of new Set(spellingsOf(from)))
      stubs.set(resource, `${stubs.get(resource) ?? ''}${CODE[kind](JSON.stringify(request))}\n`);
  stubs.set(STUB, [...importers].map((from) => CODE.require(JSON.stringify(from))).join('\n'));

  function adjust(options: Compiler['options']): void {
    const stubbing = {
      enforce: 'post',
      loader: STUB,
      options: { codeOf: (resource: string) => stubs.get(resource) ?? '' },
    };
    const rules = [stubbing, ...withoutLoaders(options.module.rules), { type: 'javascript/auto' }];
    Object.assign(options.module, { rules, noParse: undefined, parser: {} });
    Object.assign(options as unknown as Fields, { entry: { stubs: { import: [STUB] } }, devtool: false });
    Object.assign(options.optimization, { minimize: false, splitChunks: false, sideEffects: false });
  }
  function prepare(compiler: Compiler): void {
    for (const hook of ['beforeRun', 'run', 'make', 'finishMake'])
      keepTaps(compiler, hook, (name) => /^(EntryPlugin|NodeEnvironmentPlugin)$/.test(name));
  }
  return runCompiler(subject, {
    adjust,
    prepare,
    read: graphOf,
  });
}

export async function resolveAll(subject: Subject, requests: readonly Request[]): Promise<Outcome[]> {
  if (requests.length === 0) return [];
  const { entries, problems } = await compileStubs(subject, requests);
  const importers = new Map(entries[0]?.imports.map(({ request, target }) => [request, target]));
  const failures = new Map<unknown, string[]>();
  for (const { module, message } of problems) failures.set(module, [...(failures.get(module) ?? []), message]);

  return requests.map(({ from, request, kind }): Outcome => {
    const importer = importers.get(from);
    if (importer?.kind !== 'file') return { kind: 'missing', message: `The bundler does not read ${from} itself.` };
    const target = importer.imports.find((each) => each.request === request && each.kind === kind)?.target;
    if (target?.kind === 'ignored') return { kind: 'ignored' };
    if (target && !/^node:/.test(target.name)) return { kind: target.kind, name: target.name };
    const quoted = `'${request.split('!').at(-1)}'`;
    const others = importer.imports.filter((each) => !each.target);
    const messages = failures.get(importer) ?? [];
    const message =
      messages.find((each) => each.includes(quoted)) ?? (messages.length >= others.length ? messages[0] : undefined);
    // With neither a module nor an error, a plugin has said to leave it out.
    return target || message
      ? { kind: 'missing', message: message ?? `Nothing reads ${request}.` }
      : { kind: 'ignored' };
  });
}

export function isSameOutcome(a: Outcome, b: Outcome): boolean {
  return a.kind === b.kind && a.name === b.name;
}
