import { existsSync } from 'node:fs';
import Module from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import vm from 'node:vm';
import { MessageChannel } from 'node:worker_threads';
import { debuggerHooks } from '../../core/engine';
import { noteCompiledCode } from '../../core/lines';
import { NONE } from '../../core/log';
import { once, own } from '../../core/values';
import { inNodeModules, OWN_FOLDER } from '../../webpack/project';
import { watchCliMerges } from './cli-merges';
import { entriesFor } from './entries';
import { INSERTED, TRACER } from './instrument';
import { noteLogged } from './logged';
import { rewrite } from './rewrite';
import { shouldTrace } from './scope';
import { addFile, asWritten, receiveFilesFrom, tracer, untracedFiles } from './tracer';
import { notes, writeOf } from './writes';

let count = 0;

function traced(code: string, file: string, format?: string): ReturnType<typeof rewrite> {
  if (!shouldTrace(file, code)) return undefined;
  const result = rewrite(code, file, count++, format);
  addFile(result?.traced ?? file);
  if (!inNodeModules(file) && /\bimport\s*\(/.test(code)) traceEsModules();
  return result;
}

/** ES modules are rewritten in a thread of Node's. Starting that takes a while, so it waits until one is in sight. */
export const traceEsModules = once(() => {
  const { port1, port2 } = new MessageChannel();
  receiveFilesFrom(port1);
  Module.register(pathToFileURL(join(OWN_FOLDER, 'debugger/trace/es-module-hooks.start.js')), {
    data: port2,
    transferList: [port2],
  });
  return true;
});

/** From now on, the files that this process loads note where they write values, and logs get those writes as children. */
export function startTracing(): void {
  Object.defineProperty(globalThis, TRACER, { value: tracer });

  const prototype = Module.prototype as unknown as { _compile(code: string, file: string, format?: string): unknown };
  const compile = prototype._compile;
  prototype._compile = function (code, file, format) {
    // Our own loader of scripts has told what it runs.
    if (!inNodeModules(file) && !('importMeta' in this)) noteCompiledCode(file, code);
    const result = traced(code, file, format);
    return compile.call(this, result?.code ?? code, file, result ? result.format : format);
  };

  // jiti, with which Rspack and Rsbuild load TypeScript, runs its code in this way. It keeps the lines.
  const { runInThisContext } = vm;
  vm.runInThisContext = (code, options) => {
    const file = own(options, 'filename');
    return runInThisContext(
      (typeof file === 'string' && /\.[cm]?[jt]s$/.test(file) && existsSync(file) && traced(code, file)?.code) || code,
      options,
    );
  };

  const apply = (toString: () => string, self: unknown): string =>
    Reflect.apply(toString, self, []).replace(INSERTED, '');
  Function.prototype.toString = new Proxy(Function.prototype.toString, { apply });

  watchCliMerges();
  debuggerHooks.writesOf = entriesFor;
  debuggerHooks.laterWritesOf = (config, through) => entriesFor(config, NONE, through, config, false);
  debuggerHooks.asWritten = asWritten;
  debuggerHooks.onConfig = noteLogged;
  debuggerHooks.untraced = untracedFiles;
  debuggerHooks.argumentsOf = (plugin) => notes.get(plugin)?.args;
  debuggerHooks.siteOfField = (holder, key) => writeOf(holder, key, false).site;
  debuggerHooks.birthOf = (value) => notes.get(value)?.through ?? notes.get(value)?.born;
}
