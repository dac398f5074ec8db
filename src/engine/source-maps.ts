import { readFileSync } from 'node:fs';
import { findSourceMap, SourceMap, type SourceMapPayload } from 'node:module';
import { isAbsolute } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

export interface Source {
  file: string;
  line: number;
  column: number;
}

// Node forgets the map of a module that has left its cache, as script files do after each evaluation.
const maps = new Map<string, string | SourceMap | undefined>();

/** Remembers the source map that compiled code refers to. It is decoded when a line is asked for. */
export function noteCompiledCode(file: string, code: string): void {
  const comment = code.lastIndexOf('//# sourceMappingURL=');
  if (comment < 0) maps.delete(file);
  else maps.set(file, /=(\S*)/.exec(code.slice(comment))![1]);
}

function readMap(file: string, reference: string): SourceMap | undefined {
  try {
    const inline = reference.startsWith('data:');
    const url = inline ? pathToFileURL(file) : new URL(reference, pathToFileURL(file));
    const bytes = inline ? Buffer.from(reference.slice(reference.indexOf(',') + 1), 'base64') : readFileSync(url);
    const payload = JSON.parse(bytes.toString()) as SourceMapPayload;
    const sources = payload.sources.map((source) => (isAbsolute(source) ? source : new URL(source, url).href));
    return new SourceMap({ ...payload, sources });
  } catch {
    // Without a readable map, the compiled line is the best there is.
    return undefined;
  }
}

export function toFile(location: string): string {
  return location.startsWith('file:') ? fileURLToPath(location) : location;
}

/** The position in the user's source for a position in the code that ran, if a source map is known. */
export function originalSource({ file, line, column }: Source): Source | undefined {
  let map = maps.get(file);
  if (typeof map === 'string') maps.set(file, (map = readMap(file, map)));
  const found = (map ?? findSourceMap(file))?.findEntry(line - 1, column - 1);
  if (!found || !('originalSource' in found) || !found.originalSource) return undefined;
  const original = toFile(found.originalSource);
  // tsx compiles `a.mts` under the name `a.ts`.
  return {
    file: original === file.replace(/\.[cm]ts$/, '.ts') ? file : original,
    line: found.originalLine + 1,
    column: found.originalColumn + 1,
  };
}
