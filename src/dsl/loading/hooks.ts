import { readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { showingBlocks } from '../install-globals';
import { loader } from './node-internals';
import type { ScriptModules } from './script-modules';

/** Wraps a method, and gives the function that undoes it. A hook that a package has put on top since then stays. */
function wrap<Owner, Name extends keyof Owner>(
  owner: Owner,
  name: Name,
  around: (original: NonNullable<Owner[Name]>) => Owner[Name],
): () => void {
  const original = owner[name];
  if (!original) return () => {};
  const ours = (owner[name] = around(original));
  return () => {
    if (owner[name] === ours) owner[name] = original;
  };
}

/** Lets the evaluation that is `active` watch Node's loader, and gives the function that ends it. */
export function hookLoader(active: () => ScriptModules | undefined): () => void {
  const undo = [
    wrap(loader, '_load', (load) => (request, parent, ...rest) => {
      const proceed = (): unknown => load.call(loader, request, parent, ...rest);
      const modules = active();
      return modules && !isBuiltin(request) ? modules.require(request, parent, proceed) : proceed();
    }),

    wrap(
      loader.prototype,
      '_compile',
      (compile) =>
        function (this: typeof loader.prototype, code, file, format) {
          const proceed = (): unknown =>
            active()?.compile(this, code, file, format) ? undefined : compile.call(this, code, file, format);
          // A file that knows of webpkr may mix imported blocks with global ones, and so must not have to start again.
          return active() && code.includes('webpkr') ? showingBlocks(true, proceed) : proceed();
        },
    ),

    // Node 20.19.0 and 22.12 take `.mjs` files straight to the ES loader, and not through `_compile`.
    wrap(
      loader._extensions,
      '.mjs',
      (load) => (module, file) =>
        active()?.runs(module, file) ? module._compile(readFileSync(file, 'utf8'), file, 'module') : load(module, file),
    ),
  ];
  return () => undo.forEach((each) => each());
}
