import Module from 'node:module';

/** Removes types as newer versions of Node do, keeping every position. Nothing where this Node cannot. */
export function stripTypes(source: string): string | undefined {
  // Node strips the types of the files that it loads without a warning, and this is such a file.
  const { emitWarning } = process;
  process.emitWarning = () => {};
  try {
    return (Module as { stripTypeScriptTypes?(code: string): string }).stripTypeScriptTypes?.(source);
  } finally {
    process.emitWarning = emitWarning;
  }
}
