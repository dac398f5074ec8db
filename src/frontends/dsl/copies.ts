// A package of blocks may carry its own copy of webpkr. Its blocks then hand each call to the copy that runs the script.
// Copies of different versions meet here, so these types may grow, but never change.
import type { CustomCommands } from '../../core/engine';
import type { AnyFunction } from '../../core/values';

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
}

interface Shared {
  /** The copy whose script is running. */
  runner: Runner | undefined;
  /** The names that `block()` has been given. */
  blockNames: Set<string>;
}

export const shared = ((globalThis as Record<symbol, Shared | undefined>)[Symbol.for('webpkr')] ??= {
  runner: undefined,
  blockNames: new Set(),
});

/** Where the code of this folder is in each copy. */
const OWN_FILE = /[\\/]dist[\\/]frontends[\\/]dsl[\\/]index\.js$/;

export const PACKAGE_FOLDER = __filename.replace(OWN_FILE, '');

/** The copy whose script is running, unless it is this one. */
export function otherCopy(): Runner | undefined {
  return shared.runner?.folder === PACKAGE_FOLDER ? undefined : shared.runner;
}

/** For an error that may come of another copy, which would have handed its call over if both knew how. */
export function hintOnCopies(): string | undefined {
  const folders = Object.keys(require.cache).flatMap((file) => (OWN_FILE.test(file) ? file.replace(OWN_FILE, '') : []));
  if (folders.length < 2) return undefined;
  return `webpkr is loaded from ${folders.join(' and from ')}. Version 1 works with no other copy, so install one version for all.`;
}
