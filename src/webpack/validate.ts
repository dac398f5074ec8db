import { formatProblem, WebpkrError, type Fields, type Reducer } from '../engine';
import { hasPeer, loadPeer, type Project } from './project';
import { schemaProblems } from './schema/problems';

let suspended = false;

/** For the debugger, which has to show invalid configs too. */
export function suspendValidation(): void {
  suspended = true;
}

const CHECK = 'webpack/schemas/WebpackOptions.check.js';

/** Whether the project's webpack, if it has one, finds fault. Its precompiled check says no more than that. */
export function failsSchema(config: Fields, { bundler, dir }: Project): boolean {
  if (bundler !== 'webpack' || config.validate === false || !hasPeer(CHECK, dir)) return false;
  return !(loadPeer(CHECK, dir) as (config: unknown) => boolean)(config);
}

/** Throws the config's schema errors, each at the line that wrote the value. With `file`, only those written there. */
export function validate(config: Fields, reducer: Reducer, project: Project, file?: string): void {
  if (suspended || !failsSchema(config, project)) return;
  const [first, ...others] = schemaProblems(config, reducer.log, project).filter(
    ({ source }) => !file || source?.file === file,
  );
  // If we cannot name the fault, webpack is about to.
  if (!first) return;
  const more = others.map((problem) => `\n${formatProblem(problem.message, problem)}`);
  throw new WebpkrError(first.message, {
    source: first.source,
    hint: [first.hint, ...more].filter(Boolean).join('\n'),
  });
}
