import type { Configuration } from 'webpack';
import { captureCallSite, isFunction, isObject, locate, Refusal, type AnyFunction } from '../engine';
import { evaluate, type ScriptContext } from './evaluate';
import { checkOptions, type Options } from './options';

export type Script = (context: ScriptContext) => void;

/** The function that webpack-cli calls. The script runs afresh at each call. */
export type ConfigFunction = (cliArgs?: Record<string, unknown>, argv?: { mode?: string | undefined }) => Configuration;

/** Makes a webpack config from the script `./webpkr`, or from the one that `options.config` names. */
export function webpkr(options?: Options): ConfigFunction;
/** Makes a webpack config from a script: a file, a folder with an index, or a closure. */
export function webpkr(script: string | Script, options?: Options): ConfigFunction;
export function webpkr(first?: unknown, second?: unknown): ConfigFunction {
  const site = captureCallSite(webpkr);
  try {
    const given = typeof first === 'string' || isFunction(first);
    if (!given && first !== undefined && second !== undefined)
      throw new Refusal('webpkr() takes its options once, after the script.');
    const options = checkOptions((given ? second : (first ?? second)) ?? {});
    if (given && options.config !== undefined)
      throw new Refusal('webpkr() got two scripts: its first argument, and the config option.');
    const script = given ? (first as string | AnyFunction) : (options.config ?? './webpkr');
    return (cliArgs, argv) =>
      evaluate({ script, options, site, cliArgs: isObject(cliArgs) ? cliArgs : {}, mode: argv?.mode }) as Configuration;
  } catch (thrown) {
    throw locate(thrown, site);
  }
}
