import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { debuggerHooks, type Reducer } from '../../core/engine';
import { formatProblem, WebpkrError } from '../../core/source';
import type { Fields } from '../../core/values';
import { installedWebpack, type Project } from '../project';
import { schemaProblems, type Counts } from './problems';

/** Whether the project's webpack, if it has one, finds fault. Its precompiled check says no more than that. */
export function failsSchema(config: Fields, project: Project): boolean {
  const webpack = config.validate === false ? undefined : installedWebpack(project);
  const check = webpack && join(webpack.dir, 'schemas', 'WebpackOptions.check.js');
  return Boolean(check) && existsSync(check!) && !(require(check!) as (config: unknown) => boolean)(config);
}

/** Throws the config's schema errors, each at the line that wrote the value. */
export function validate(config: Fields, reducer: Reducer, project: Project, counts?: Counts): void {
  // The debugger has to show invalid configs too.
  if (debuggerHooks.isAttached || !failsSchema(config, project)) return;
  const [first, ...others] = schemaProblems(config, reducer.log, project, counts);
  // If we cannot name the fault, webpack is about to.
  if (!first) return;
  const more = others.map((problem) => `\n${formatProblem(problem.message, problem)}`);
  throw new WebpkrError(first.message, {
    source: first.source,
    definedAt: first.definedAt,
    hint: [first.hint, ...more].filter(Boolean).join('\n'),
  });
}
