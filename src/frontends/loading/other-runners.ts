// Under a runner such as Jest, a closure's `require` is the runner's, which loads a file once.
import { createRequire } from 'node:module';
import { isAbsolute } from 'node:path';
import { formatFile } from '../../core/lines';
import { callingFiles } from '../../core/source';
import { SpecError } from '../../core/values';
import { OWN_FOLDER } from '../../webpack/project';

/** The file of the runner's loader. It is on the stack now, as it is whenever a module loads. */
const RUNNER = callingFiles().find((file) => file && !file.startsWith(OWN_FOLDER));

const adopted = new WeakSet<object>();

/**
 * Call this when a block is called. Each file that the runner is loading at that moment, above the `depth` frames that
 * led to the evaluation, is run by `again` whenever the runner hands out its exports from now on.
 */
export function adoptLoadingFiles(depth: number, again: (file: string, exports: unknown) => unknown): void {
  const stack = callingFiles().slice(0, -depth);
  for (const file of stack.filter(
    (each, index) => each !== RUNNER && stack[index + 1] === RUNNER && isAbsolute(each),
  )) {
    const module = require.cache[file];
    if (adopted.has(module!)) continue;
    let exports: unknown = module?.exports;
    let asked = false;
    if (module) {
      const get = (): unknown => ((asked = true), module.loaded ? again(file, exports) : exports);
      Object.defineProperty(module, 'exports', { get, set: (given) => (exports = given), configurable: true });
      createRequire(file)(file);
    }
    if (!asked) {
      throw new SpecError(
        `${formatFile(file)} calls blocks as it loads, and this test runner would not run it again.`,
        {
          hint: "Require it from a script file, as in webpkr('./script'), or export its blocks as a function and call that.",
        },
      );
    }
    adopted.add(module!);
  }
}
