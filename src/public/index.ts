import type * as log from '../core/log';
import * as source from '../core/source';
import * as dsl from '../frontends/dsl';

/** Makes a webpack config from a script. */
const webpkr = Object.assign(dsl.webpkr, { WebpkrError: source.WebpkrError, hook: dsl.hook, default: dsl.webpkr });

declare namespace webpkr {
  type WebpkrError = source.WebpkrError;
  type Options = dsl.Options;
  type Script = dsl.Script;
  type ScriptContext = dsl.ScriptContext;
  type ConfigFunction = dsl.ConfigFunction;
  type Hook = dsl.Hook;
  type LogEntry = log.LogEntry;
}

export = webpkr;
