import { hasPeer, loadPeer, notInstalled } from '../../webpack';
import { loader } from './node-internals';

export function isTypeScript(file: string): boolean {
  return /\.[cm]?tsx?$/.test(file);
}

/** Makes `require` take TypeScript, and gives the function that undoes it. */
export function registerTypeScript(projectDir: string): () => void {
  const hooked = '.ts' in loader._extensions && !loader.stripTypeScriptTypes;
  if (!hooked && hasPeer('tsx/cjs/api', projectDir)) {
    return (loadPeer('tsx/cjs/api', projectDir) as { register(): () => void }).register();
  }
  if (hooked || (process.features as { typescript?: unknown }).typescript) return () => {};
  throw notInstalled(['tsx']);
}

/** Removes types as newer versions of Node do, keeping every position. */
export function stripTypes(code: string): string {
  // Node strips the types of the files that it loads without a warning, and this is such a file.
  const { emitWarning } = process;
  process.emitWarning = () => {};
  try {
    return loader.stripTypeScriptTypes!(code);
  } finally {
    process.emitWarning = emitWarning;
  }
}
