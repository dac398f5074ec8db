// The modules of a build, their imports and their chunks, as plain data that is the same for webpack and Rspack.
import { stripVTControlCharacters } from 'node:util';
import type { Compilation, Dependency, Module as BundlersModule } from 'webpack';
import { readLines, type Source } from '../../core/lines';
import { messageOf, type Fields } from '../../core/values';
import { runCompiler, type Subject } from '../compiler';

/** A request, as some file makes it. */
export interface Request {
  request: string;
  /** With its query, if it has one. */
  from: string;
  kind: 'import' | 'require' | 'url';
}

export interface Import extends Request {
  importer: Module;
  /** Unset if it does not resolve, is ignored, or was not even followed because nothing of it is used. */
  target: Module | undefined;
  /** In the code that the loaders have made. */
  positions: Position[];
}

export interface Module {
  kind: 'file' | 'external' | 'ignored' | 'other';
  /** The file with its query, or else what the bundler calls the module. */
  name: string;
  file: string | undefined;
  loaders: string[];
  /** Whether a `sideEffects` flag says that it has none. */
  isFlagged: boolean;
  chunks: string[];
  imports: Import[];
}

interface Position {
  line: number;
  column: number;
}

/** An error or a warning of the bundler. */
export interface Problem {
  severity: 'error' | 'warning';
  name: string;
  message: string;
  module?: Module | undefined;
  position?: Position | undefined;
  /** The name of the error that a loader or the parser threw. */
  thrown?: string | undefined;
}

export interface Graph {
  modules: Module[];
  entries: Module[];
  problems: Problem[];
}

const KINDS: Record<string, Request['kind']> = { commonjs: 'require', amd: 'require', url: 'url' };

function dependenciesOf(block: Pick<BundlersModule, 'dependencies' | 'blocks'>): Dependency[] {
  return [...block.dependencies, ...block.blocks.flatMap(dependenciesOf)];
}

function positionOf({ loc }: { loc?: unknown }): Position | undefined {
  const { line, column } = (loc as { start?: Position } | undefined)?.start ?? {};
  return line === undefined ? undefined : { line, column: column ?? 0 };
}

function moduleOf(module: BundlersModule, chunks: string[]): Module {
  const { resource, loaders = [] } = module as { resource?: string; loaders?: { loader: string }[] };
  const id = module.identifier();
  const kind = id.startsWith('external ')
    ? 'external'
    : id.startsWith('ignored|')
      ? 'ignored'
      : resource
        ? 'file'
        : 'other';
  return {
    kind,
    name: resource ?? id,
    file: module.nameForCondition() ?? undefined,
    loaders: loaders.map(({ loader }) => loader),
    isFlagged: module.factoryMeta?.sideEffectFree === true,
    chunks,
    imports: [],
  };
}

/** Rspack draws a frame around its messages. */
function plainText(message: string): string {
  const lines = stripVTControlCharacters(message)
    .split('\n')
    .filter((line) => !/^[\s│]*at .*(:\d+\)?|<anonymous>\))$/.test(line));
  return lines
    .map((line) => line.replace(/^ +(?:(?:[×⚠│]|[╰├]─▶) +)+/, ''))
    .join('\n')
    .trim();
}

export function graphOf(compilation: Compilation): Graph {
  const { moduleGraph, chunkGraph } = compilation;
  const all = [...compilation.modules];
  const chunkNames = (module: BundlersModule): string[] =>
    [...chunkGraph.getModuleChunksIterable(module)].map(({ name }) => name ?? '(a chunk without a name)');
  const modules = new Map(all.map((module) => [module.identifier(), moduleOf(module, chunkNames(module))]));
  const known = (module: BundlersModule | null | undefined): Module | undefined =>
    module ? modules.get(module.identifier()) : undefined;

  for (const module of all) {
    const importer = known(module)!;
    const imports = new Map<string, Import>();
    for (const dependency of dependenciesOf(module)) {
      const { request, category } = dependency as Dependency & { request?: string };
      if (!request) continue;
      const kind = KINDS[category] ?? 'import';
      const target = known(moduleGraph.getResolvedModule(dependency));
      const made = imports.get(kind + request) ?? {
        request,
        from: importer.name,
        kind,
        importer,
        target,
        positions: [],
      };
      imports.set(kind + request, Object.assign(made, { target: made.target ?? target }));
      made.positions.push(...[positionOf(dependency) ?? []].flat());
    }
    importer.imports = [...imports.values()];
  }

  const problemsOf = (severity: Problem['severity'], list: readonly Error[]): Problem[] =>
    [...list].map((error) => ({
      severity,
      name: error.name,
      message: plainText(messageOf(error)),
      module: known((error as { module?: BundlersModule }).module),
      position: positionOf(error as { loc?: unknown }),
      thrown: (error as { error?: Fields }).error?.name as string | undefined,
    }));
  const starts = [...compilation.entries.values()].flatMap(({ dependencies }) => dependencies);
  return {
    modules: [...modules.values()],
    entries: starts.flatMap((dependency) => known(moduleGraph.getModule(dependency)) ?? []),
    problems: [
      ...problemsOf(
        'error',
        [compilation, ...compilation.children].flatMap(({ errors }) => [...errors]),
      ),
      ...problemsOf('warning', compilation.warnings),
    ],
  };
}

/** Builds the modules with the project's own bundler, and stops once the chunks are known. */
export function makeGraph(subject: Subject): Promise<Graph> {
  return runCompiler(subject, {
    adjust(options) {
      options.devtool = false;
      options.optimization.minimize = false;
    },
    read: graphOf,
  });
}

/** The line of an import in its own file. Loaders may have moved it, so it is found by its text. */
export function lineOfImport({ importer, request, positions }: Import): Source {
  const file = importer.file ?? importer.name;
  const holds = (line = ''): boolean =>
    ["'", '"', '`'].some((quote) => line.includes(quote + request + quote)) || line.includes(`(${request})`);
  const lines = readLines(file);
  const line = positions.find((position) => holds(lines[position.line - 1]))?.line ?? lines.findIndex(holds) + 1;
  return { file, line, column: 1 };
}

/** For each module that an entry leads to, the import by which the shortest chain gets there. Nearest first. */
export function shortestChains({ entries }: Graph): Map<Module, Import | undefined> {
  const reached = new Map<Module, Import | undefined>(entries.map((entry) => [entry, undefined]));
  for (const module of reached.keys())
    for (const each of module.imports) if (each.target && !reached.has(each.target)) reached.set(each.target, each);
  return reached;
}
