import type { Draft, Reducer } from '../../core/engine';
import { locate } from '../../core/source';
import { SpecError } from '../../core/values';
import type { Project } from '../../webpack/project';
import { compileWhatWorks } from './compile';
import { firstSituation, situationOf, type Situation } from './environment';
import { finish } from './finish';
import type { Request } from './request';
import { inEvaluation, runScript, topScope } from './run-script';
import type { Evaluation } from './scope';

/** One run without the environment, one in it, and one more if the first could not see the mode. */
const MOST_RUNS = 3;

const HOW_TO_SAY = 'Build with --mode, or name the environment in NODE_ENV or in the env option.';

/** Whether what the script has asked for is true of the config that it made. */
function holds({ asked, situation }: Evaluation, actual: Situation): boolean {
  return [...asked].every((key) => situation[key] === actual[key]);
}

/** The CLI joins these configs only after the script has run. */
function checkNoModeIsInherited({ argv }: Request, config: Draft): void {
  if (!config.has('extends') && !argv.extends && !argv.merge) return;
  throw new SpecError('The script asks for the environment, which may depend on a mode in the config that it joins.', {
    hint: `Call mode() in the script. Or: ${HOW_TO_SAY}`,
  });
}

/** Runs the script until the environment and the mode that it was told are those of the config that it makes. */
function runUntilSettled(request: Request): [Reducer, Evaluation] {
  let situation = firstSituation(request);
  const tried: string[] = [];
  while (tried.length < MOST_RUNS) {
    const scope = topScope(request, situation);
    const { evaluation } = scope;
    let reducer: Reducer;
    try {
      reducer = runScript(request, scope);
      situation = situationOf(request, reducer.draft.peek('mode').read());
    } catch (thrown) {
      if (tried.length > 0 || evaluation.asked.size === 0) throw thrown;
      // A script may need an environment to work at all. If the fault is another, it comes again in the next run.
      const soFar = inEvaluation(evaluation, () => compileWhatWorks(scope, request.hook?.base));
      situation = situationOf(request, soFar.draft.peek('mode').read());
      if (holds(evaluation, situation)) throw thrown;
      tried.push(situation.mode);
      continue;
    }
    if (situation.isDefault && evaluation.asked.size > 0) checkNoModeIsInherited(request, reducer.draft);
    if (holds(evaluation, situation)) return [reducer, Object.assign(evaluation, { situation })];
    tried.push(situation.mode);
  }
  const [before, after] = tried.slice(-2);
  throw new SpecError(
    `The environment follows the mode, but in a build for ${before} the script sets the mode ${after}.`,
    {
      hint: HOW_TO_SAY,
    },
  );
}

/** Runs a script, and gives what `conclude` makes of its finished log. */
export function evaluate<T>(request: Request, conclude: (reducer: Reducer, project: Project) => T): T {
  try {
    const [reducer, evaluation] = runUntilSettled(request);
    finish(reducer, request, evaluation);
    for (const check of evaluation.checks) check();
    const { env: name, reason } = evaluation.situation;
    return conclude(reducer, { ...evaluation.project, environment: { name, reason } });
  } catch (thrown) {
    throw locate(thrown, request.site);
  }
}
