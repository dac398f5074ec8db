// Which environment is active, and which mode the bundler builds in. docs/scripts.md has the order, and its reasons.
import { SpecError, type Fields } from '../../core/values';
import { STANDARD_ENVIRONMENTS } from './names';
import type { Request } from './request';

export interface Situation {
  env: string | undefined;
  mode: string;
  /** Why that is the environment, as a clause. */
  reason: string;
  /** Which of the two rest on the config's mode, and so are wrong if the CLI changes that afterwards. */
  restOnConfig: readonly ('env' | 'mode')[];
  /** Set where a flag has named a mode that nothing else sets, so that a finishing entry has to. */
  setsMode?: true;
}

const MODES: readonly unknown[] = ['development', 'production'];
/** Tools put these in NODE_ENV by themselves, so they may not be what the user asked for. */
const AUTOMATIC = [...MODES, 'test'];

export function normalizeEnvironment(name: unknown): string | undefined {
  return (typeof name === 'string' && name.trim().toLowerCase()) || undefined;
}

/** Rspack's CLI has a mode for each command, and fills an unset NODE_ENV with it before the config loads. */
function modeOfRspackCommand({ RSPACK_BUILD, RSPACK_SERVE }: Fields): string | undefined {
  return RSPACK_SERVE ? 'development' : RSPACK_BUILD ? 'production' : undefined;
}

/** The environment that a bare flag names, as in `--env development`. */
function flaggedEnvironment({ cliArgs, options }: Request): string | undefined {
  const names = [...STANDARD_ENVIRONMENTS, ...(options.environments ?? [])].map(normalizeEnvironment);
  const flags = Object.keys(cliArgs).filter(
    (key) => cliArgs[key] === true && names.includes(normalizeEnvironment(key)),
  );
  if (flags.length < 2) return normalizeEnvironment(flags[0]);
  throw new SpecError(`The flags ${flags.map((flag) => `--env ${flag}`).join(' and ')} each name an environment.`, {
    hint: 'Only one can be active. Name it in NODE_ENV, and give the mode with --mode.',
  });
}

/** An environment that is named from outside the script. */
export interface Given {
  env: string;
  reason: string;
  isFlag?: true;
}

export function givenEnvironment(request: Request): Given | undefined {
  const { options, cliArgs, argv, hook } = request;
  const [option, variable, mode] = [options.env, process.env.NODE_ENV, hook ? hook.mode : argv.mode].map(
    normalizeEnvironment,
  );
  const byVariable = variable === undefined ? undefined : { env: variable, reason: `NODE_ENV is ${variable}` };
  if (option) return { env: option, reason: 'the env option says so' };
  if (variable && !AUTOMATIC.includes(variable)) return byVariable;
  if (MODES.includes(mode)) return { env: mode!, reason: hook ? "that is the framework's mode" : `--mode is ${mode}` };
  if (variable && variable !== modeOfRspackCommand(cliArgs)) return byVariable;
  const flag = flaggedEnvironment(request);
  return flag ? { env: flag, reason: `of the flag --env ${flag}`, isFlag: true } : byVariable;
}

/** The situation of a script whose config has `ownMode`. */
export function situationOf({ argv, cliArgs }: Request, given: Given | undefined, ownMode: unknown): Situation {
  const [forced, own] = [argv.mode, ownMode].map(normalizeEnvironment);
  const set = forced ?? own;
  if (!set && given?.isFlag && MODES.includes(given.env))
    return { ...given, mode: given.env, restOnConfig: ['env', 'mode'], setsMode: true };
  // webpack-cli takes a missing mode from NODE_ENV, as the script has left it.
  const fallback = [...MODES, 'none'].includes(process.env.NODE_ENV) ? process.env.NODE_ENV! : 'production';
  const mode = set ?? modeOfRspackCommand(cliArgs) ?? fallback;
  if (given) return { ...given, mode, restOnConfig: forced ? [] : ['mode'] };
  const reason = forced ? `--mode is ${mode}` : own ? `the config's mode is ${mode}` : `the mode is ${mode} by default`;
  return { env: mode === 'none' ? undefined : mode, mode, reason, restOnConfig: forced ? [] : ['env', 'mode'] };
}

/** What a script is told before its config's mode is known. An environment that depends on that is not active yet. */
export function firstSituation(request: Request, given: Given | undefined): Situation {
  const situation = situationOf(request, given, request.hook?.mode);
  return given || request.argv.mode ? situation : { ...situation, env: undefined };
}
