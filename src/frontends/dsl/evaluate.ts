import type { Draft, Reducer } from '../../core/engine';
import { locate } from '../../core/source';
import { SpecError } from '../../core/values';
import type { Project } from '../../webpack/project';
import { compileWhatWorks } from './compile';
import { firstSituation, givenEnvironment, situationOf, type Situation } from './environment';
import { finish } from './finish';
import type { Request } from './request';
import { inEvaluation, runScript, topScope } from './run-script';
import { running, type Evaluation } from './scope';

/** One run without the environment, one in it, and one more if the first could not see the mode. */
const MOST_RUNS = 3;

/** Whether what the script has asked for is true of the config that it made. */
function holds({ asked, situation }: Evaluation, actual: Situation): boolean {
  return [...asked].every((key) => situation[key] === actual[key]);
}

/** The CLI joins other configs only after the script has run, and one of them may decide the mode. */
function amongOthers({ argv }: Request, config: Draft, { asked }: Evaluation, situation: Situation): Situation {
  if (!argv.merge && (config.has('mode') || !(config.has('extends') || argv.extends))) return situation;
  const { setsMode: _, ...others } = situation;
  if (!situation.restOnConfig.some((key) => asked.has(key))) return others;
  throw new SpecError(
    'The script depends on the mode, which may come from another config that the CLI joins with it.',
    {
      hint: argv.merge ? 'Build with --mode.' : 'Build with --mode, or call mode() in the script.',
    },
  );
}

/** Runs the script until the environment and the mode that it was told are those of the config that it makes. */
function runUntilSettled(request: Request): [Reducer, Evaluation] {
  const given = givenEnvironment(request);
  const situationIn = ({ draft }: Reducer): Situation => situationOf(request, given, draft.peek('mode').read());
  const tried = [firstSituation(request, given)];
  while (tried.length <= MOST_RUNS) {
    const scope = topScope(request, tried.at(-1)!);
    const { evaluation } = scope;
    let reducer: Reducer | undefined;
    try {
      reducer = runScript(request, scope);
    } catch (thrown) {
      if (tried.length > 1 || evaluation.asked.size === 0) throw thrown;
      // A script may need an environment to work at all. If the fault is another, it comes again in the next run.
      tried.push(situationIn(inEvaluation(evaluation, () => compileWhatWorks(scope, request.hook?.base))));
      if (holds(evaluation, tried.at(-1)!)) throw thrown;
    }
    if (reducer) {
      const situation = amongOthers(request, reducer.draft, evaluation, situationIn(reducer));
      if (holds(evaluation, situation)) return [reducer, Object.assign(evaluation, { situation })];
      tried.push(situation);
    }
    evaluation.variables.restore();
  }
  const [before, after] = tried.slice(-2).map(({ mode }) => mode);
  throw new SpecError(
    `The environment follows the mode, but in a build for ${before} the script sets the mode ${after}.`,
    {
      hint: 'Build with --mode.',
    },
  );
}

/** Runs a script, and gives what `conclude` makes of its finished log. */
export function evaluate<T>(request: Request, conclude: (reducer: Reducer, project: Project) => T): T {
  try {
    const [reducer, evaluation] = runUntilSettled(request);
    finish(reducer, request, evaluation);
    running.evaluation?.loading.nested.push(...evaluation.loading.loaded);
    for (const check of evaluation.checks) check();
    const { env: name, reason } = evaluation.situation;
    return conclude(reducer, { ...evaluation.project, environment: { name, reason } });
  } catch (thrown) {
    throw locate(thrown, request.site);
  }
}
