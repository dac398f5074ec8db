// Lets a warm process unload the modules of a program, or tells that it cannot.
import Module from 'node:module';
import { pathToFileURL } from 'node:url';
import vm from 'node:vm';
import { MessageChannel } from 'node:worker_threads';
import { dist, keepCompiledCode } from './code.mjs';
import { wrap } from './globals.mjs';
import { keepWebpack } from './keep-webpack.mjs';

const { port1: toHooks, port2 } = new MessageChannel();
Module.register('./import-hooks.mjs', import.meta.url, { data: port2, transferList: [port2] });

let hasLastingModule = false;
const unloadScripts = keepCompiledCode(() => (hasLastingModule = true));

const restoreWebpack = keepWebpack();

wrap(Module, 'register', (register, self, args) => {
  const [url, { data, transferList } = {}] = args;
  // These are webpkr's, and that of Rspack's CLI.
  const canBeCalled = [pathToFileURL(dist).href, 'data:'].some((start) => String(url).startsWith(start));
  if (canBeCalled) return toHooks.postMessage({ url: String(url), data }, transferList);
  hasLastingModule = true;
  return register.apply(self, args);
});

// On Node 26, webpkr's hooks run in this thread, and would stay for the next program.
if (Module.registerHooks)
  wrap(Module, 'registerHooks', (register, self, args) => ((hasLastingModule = true), register.apply(self, args)));

/** What was imported stays in memory under its old URL, so a process cannot serve for ever. */
const MOST_BYTES = 600e6;

export function canUnload() {
  return !hasLastingModule && process.memoryUsage().heapUsed < MOST_BYTES;
}

export function unload() {
  unloadScripts();
  restoreWebpack();
  toHooks.postMessage({});
}

// Node warns once that this loader is experimental. That has to be before the first program's output.
await vm.runInThisContext("import('node:fs')", {
  importModuleDynamically: vm.constants.USE_MAIN_CONTEXT_DEFAULT_LOADER,
});
