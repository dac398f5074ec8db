// webpack stays loaded, since a build is far quicker once V8 has seen its code run. Only its index runs anew, because the
// command may put stand-ins on that. Here the rest is kept from holding on to anything of one program.
import fs from 'node:fs';
import Module from 'node:module';
import { join } from 'node:path';
import { isKept, packages } from './code.mjs';
import { keepFields, wrap } from './globals.mjs';

const INDEX = join(packages, 'webpack/lib/index.js');

/** Gives the function that takes back what a program has changed in webpack. */
export function keepWebpack() {
  let [index, restore] = [];
  wrap(Module.prototype, '_compile', (compile, module, args) => {
    const result = compile.apply(module, args);
    if (module.filename === INDEX) index ??= module.exports;
    // The guard wraps its `build`, to know when a loader runs.
    if (isKept(module.filename) && /\/webpack\/lib\/.*\bNormalModule\.js$/.test(module.filename))
      restore ??= keepFields(module.exports.prototype);
    return result;
  });
  wrap(Module, '_load', (load, self, args) => {
    const [request, parent] = args;
    if (!parent?.filename?.includes('/webpack/lib/') || !isKept(parent.filename)) return load.apply(self, args);
    // That package is a copy of `fs`, with the guard that was there at the time.
    if (request === 'graceful-fs') return fs;
    const isIndex = request.startsWith('.') && Module._resolveFilename(request, parent) === INDEX;
    return (isIndex && index) || load.apply(self, args);
  });
  return () => restore?.();
}
