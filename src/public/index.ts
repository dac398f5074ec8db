import * as dsl from '../dsl';
import * as engine from '../engine';

/** Makes a webpack config from a script. */
const webpkr = Object.assign(dsl.webpkr, { WebpkrError: engine.WebpkrError, default: dsl.webpkr });

declare namespace webpkr {
  type WebpkrError = engine.WebpkrError;
  type Options = dsl.Options;
  type Script = dsl.Script;
  type ScriptContext = dsl.ScriptContext;
  type ConfigFunction = dsl.ConfigFunction;
  type LogEntry = engine.LogEntry;
}

export = webpkr;
