// A package of blocks may carry its own copy of webpkr. Its blocks then hand each call to the copy that runs the script.
// Copies of different versions meet here, so these types may grow, but never change.
import type { CustomCommands } from '../../core/engine';
import type { AnyFunction } from '../../core/values';
import { manifestAbove } from '../../webpack/project';

export interface NamedBlock {
  name: string;
  body: AnyFunction;
  commands: CustomCommands | undefined;
}

/** `callee` is the function that the user called, and so leads to their line. */
export interface Runner {
  /** Where this copy is installed. */
  folder: string;
  /** Gives the function that runs a block, if this copy has one of that name. */
  blockFor(name: string): ((args: unknown[], callee: AnyFunction) => unknown) | undefined;
  callNamed(block: NamedBlock, self: unknown, args: unknown[], callee: AnyFunction): unknown;
  /** Throws, for the block of this name. */
  refuseAsValue(name: string, callee: (...args: never[]) => unknown): never;
}

interface Shared {
  /** The copy whose script is running. */
  runner: Runner | undefined;
  /** The names that `block()` has been given. */
  blockNames: Set<string>;
  /** The names of the functions that are blocks. */
  namesOfBlocks: WeakMap<object, string>;
  /** The names that were looked for among the blocks in vain. In a test runner's sandbox, such a global is `undefined`. */
  missedNames: Set<string | symbol>;
}

export const shared = ((globalThis as Record<symbol, Shared | undefined>)[Symbol.for('webpkr')] ??= {
  runner: undefined,
  blockNames: new Set(),
  namesOfBlocks: new WeakMap(),
  missedNames: new Set(),
});

/** Where the code of this folder is in each copy. */
const OWN_FILE = /[\\/]dist[\\/]frontends[\\/]dsl[\\/]index\.js$/;

export const PACKAGE_FOLDER = __filename.replace(OWN_FILE, '');

/** The copy whose script is running, unless it is this one. */
export function otherCopy(): Runner | undefined {
  return shared.runner?.folder === PACKAGE_FOLDER ? undefined : shared.runner;
}

/** Version 1 neither hands a call over nor takes one. If it is loaded beside this copy, that explains an error. */
export function hintOnCopies(): string | undefined {
  const folders = Object.keys(require.cache).flatMap((file) => (OWN_FILE.test(file) ? file.replace(OWN_FILE, '') : []));
  const old = folders.find((folder) => String(manifestAbove(folder)?.manifest.version).startsWith('1.'));
  return (
    old &&
    `The webpkr in ${old} is version 1, which cannot work with the one in ${PACKAGE_FOLDER}. Install one version for all.`
  );
}
