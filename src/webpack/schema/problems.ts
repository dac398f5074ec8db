import {
  Blame,
  didYouMean,
  formatPath,
  isPlain,
  lineOf,
  show,
  type Entry,
  type Fields,
  type Path,
  type Source,
} from '../../engine';
import { namedCommands } from '../commands';
import { hasPeer, loadPeer, type Project } from '../project';
import { successorOf } from '../successors';
import { CONFIG, shapeAt } from '../vocabulary';
import { faultsOf, type Fault, type Schema } from './faults';

export interface Problem {
  message: string;
  path: Path;
  source: Source | undefined;
  hint?: string | undefined;
}

function describe({ path, value, expected, known, choices = [] }: Fault): Pick<Problem, 'message' | 'hint'> {
  const where = formatPath(path);
  if (!known) {
    const hint = typeof value === 'string' ? didYouMean(value, choices) : undefined;
    return { message: `${where} is ${show(value)}, but webpack expects ${expected}.`, hint };
  }
  const name = String(path.at(-1));
  const parent = shapeAt(CONFIG, path.slice(0, -1));
  const successor = successorOf(name, parent.role ?? (path.at(-2) === 'use' ? 'loader' : String(path.at(-2))));
  const all = known.length <= 12 ? `The options here are ${known.join(', ')}.` : undefined;
  return {
    message: `${where} is ${show(value)}, but webpack has no such option.`,
    hint: successor ?? didYouMean(name, known) ?? all,
  };
}

function problemsOf(faults: readonly Fault[], log: readonly Entry[]): Problem[] {
  if (faults.length === 0) return [];
  const blame = new Blame(log, { named: namedCommands });
  // One mistake in a loop can be made thousands of times.
  return faults
    .slice(0, 20)
    .map((fault) => ({ ...describe(fault), path: fault.path, source: lineOf(blame.writerOf(fault.path)) }));
}

/** What the schema of the project's webpack has against a config. Reading that schema is slow. */
export function schemaProblems(config: Fields, log: readonly Entry[], { dir }: Project): Problem[] {
  return problemsOf(faultsOf(loadPeer('webpack/schemas/WebpackOptions.json', dir) as Schema, config), log);
}

/** The same for `devServer`, which webpack leaves to webpack-dev-server. */
export function devServerProblems({ devServer }: Fields, log: readonly Entry[], { dir, bundler }: Project): Problem[] {
  const file = 'webpack-dev-server/lib/options.json';
  if (bundler !== 'webpack' || !isPlain(devServer) || !hasPeer(file, dir)) return [];
  return problemsOf(faultsOf(loadPeer(file, dir) as Schema, devServer, ['devServer']), log);
}
