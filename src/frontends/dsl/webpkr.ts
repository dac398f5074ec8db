import type { Configuration } from 'webpack';
import { release } from '../../core/engine';
import { captureCallSite } from '../../core/source';
import { isObject } from '../../core/values';
import { noteProject } from '../../webpack/project';
import { validate } from '../../webpack/schema';
import { evaluate } from './evaluate';
import { readArguments, type Options } from './options';
import type { ScriptContext } from './request';

export type Script = (context: ScriptContext) => void;

/** The function that webpack-cli calls. The script runs afresh at each call. */
export type ConfigFunction = (cliArgs?: Record<string, unknown>, argv?: { mode?: string | undefined }) => Configuration;

/** Makes a webpack config from the script `./webpkr`, or from the one that `options.config` names. */
export function webpkr(options?: Options): ConfigFunction;
/** Makes a webpack config from a script: a file, a folder with an index, or a closure. */
export function webpkr(script: string | Script, options?: Options): ConfigFunction;
export function webpkr(first?: unknown, second?: unknown): ConfigFunction {
  const given = readArguments('webpkr', first, second, captureCallSite(webpkr));
  return (cliArgs, argv) =>
    evaluate(
      { ...given, cliArgs: isObject(cliArgs) ? cliArgs : {}, argv: isObject(argv) ? argv : {} },
      (reducer, project) => {
        const config = release(reducer);
        noteProject(config, project);
        if (given.options.validate !== false) validate(config, reducer, project);
        return config;
      },
    );
}
