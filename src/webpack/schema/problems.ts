import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Entry } from '../../core/log';
import { linesOf, type Lines } from '../../core/source';
import { formatPath, isPlain, startsWith, under, type Fields, type Path } from '../../core/values';
import { didYouMean, show } from '../../core/wording';
import { blameOf } from '../commands';
import { CONFIG, shapeAt, successorOf } from '../options';
import { installedWebpack, packageDir, type Project } from '../project';
import { faultsOf, type Fault, type Schema } from './faults';

export interface Problem extends Lines {
  message: string;
  path: Path;
  hint?: string | undefined;
  fault: Fault;
}

/** `owner` is the one whose schema it is. */
export function describeFault(
  { path, value, expected, known, choices = [] }: Fault,
  owner = 'webpack',
): Pick<Problem, 'message' | 'hint'> {
  const where = formatPath(path);
  if (!known) {
    const hint = typeof value === 'string' ? didYouMean(value, choices) : undefined;
    return { message: `${where} is ${show(value)}, but ${owner} expects ${expected}.`, hint };
  }
  const name = String(path.at(-1));
  const parent = shapeAt(CONFIG, path.slice(0, -1));
  const successor = successorOf(name, parent.role ?? (path.at(-2) === 'use' ? 'loader' : String(path.at(-2))));
  const all = known.length <= 12 ? `The options here are ${known.join(', ')}.` : undefined;
  return {
    message: `${where} is ${show(value)}, but ${owner} has no such option.`,
    hint: successor ?? didYouMean(name, known) ?? all,
  };
}

/** Whether the faults of an entry are to be reported. */
export type Counts = (writer: Entry | undefined) => boolean;

function problemsOf(faults: readonly Fault[], log: readonly Entry[], counts: Counts = () => true): Problem[] {
  if (faults.length === 0) return [];
  const blame = blameOf(log);
  const problems: Problem[] = [];
  for (const fault of faults) {
    const writer = blame.writerOf(fault.path);
    // One mistake in a loop can be made thousands of times.
    if (
      counts(writer) &&
      problems.push({ ...describeFault(fault), fault, path: fault.path, ...linesOf(writer) }) === 20
    )
      break;
  }
  return problems;
}

/** Reading it is slow. */
function schemaOf(project: Project): Schema {
  return require(join(installedWebpack(project)!.dir, 'schemas', 'WebpackOptions.json')) as Schema;
}

/** Whether the project's webpack has an option at this path. If so, it minds the value there, and not the name. */
export function hasOption(project: Project, path: Path): boolean {
  const config = path.reduceRight<unknown>(
    (inner, key) => (typeof key === 'number' ? [inner] : under(key, inner)),
    Symbol(),
  );
  const faults = installedWebpack(project) ? faultsOf(schemaOf(project), config) : [];
  return faults.some((fault) => !fault.known && startsWith(fault.path, path));
}

/** What the schema of the project's webpack has against a config. */
export function schemaProblems(config: Fields, log: readonly Entry[], project: Project, counts?: Counts): Problem[] {
  const faults = faultsOf(schemaOf(project), config);
  // What an object lacks may be in a config that this one extends.
  return problemsOf(config.extends ? faults.filter((fault) => !fault.incomplete) : faults, log, counts);
}

/** The same for `devServer`, which webpack leaves to webpack-dev-server. */
export function devServerProblems({ devServer }: Fields, log: readonly Entry[], { dir, bundler }: Project): Problem[] {
  // Its `exports` hide the schema since version 6.
  const folder = bundler === 'webpack' && isPlain(devServer) && packageDir('webpack-dev-server', [dir, __dirname]);
  const file = folder && join(folder, 'lib', 'options.json');
  return file && existsSync(file) ? problemsOf(faultsOf(require(file) as Schema, devServer, ['devServer']), log) : [];
}
