import { readFileSync } from 'node:fs';
import { findSourceMap, SourceMap, type SourceMapPayload } from 'node:module';
import { isAbsolute } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { once } from '../values';
import { readLines } from './source-lines';

export interface Source {
  file: string;
  /** Counted from 1. It is 0 where only the file is known. */
  line: number;
  column: number;
  /** Set where the value's own line is not known, and this is a call through which it came. */
  through?: true;
}

// Node forgets the map of a module that has left its cache, as script files do after each evaluation.
const maps = new Map<string, () => SourceMap | undefined>();

/** What the last `sourceMappingURL` comment of some code says. */
export function mapReferenceIn(code: string): string | undefined {
  const comment = code.lastIndexOf('//# sourceMappingURL=');
  return comment < 0 ? undefined : /=(\S*)/.exec(code.slice(comment))![1];
}

/** Remembers how to get the source map of the code that runs as `file`. It is made when a line is asked for. */
export function noteSourceMap(file: string, make: () => SourceMap | undefined): void {
  maps.set(file, once(make));
}

/** The lines of code that a compiler has changed without leaving a map, and those of its file. */
const unmapped = new Map<string, () => [ran: string[], written: string[]]>();

/** Tells of the code that runs as `file`, which a compiler may have made. */
export function noteCompiledCode(file: string, code: string): void {
  const reference = mapReferenceIn(code);
  maps.delete(file);
  unmapped.delete(file);
  if (reference) noteSourceMap(file, () => readMap(file, reference));
  else
    unmapped.set(
      file,
      once(() => [code.split(/\r\n|\r|\n/), readLines(file)]),
    );
}

/** A position in the code that ran, as one in its file. Without a map, it holds only if that line has the same words. */
export function lineInFile(ran: Source): Source {
  const [code, text] = (unmapped.get(ran.file)?.() ?? []).map((lines) => lines[ran.line - 1] ?? '');
  if (code?.trim() === text?.trim()) return ran;
  const wordsOf = (line = ''): string[] => line.match(/[\w$]+/g) ?? [];
  const [words, written] = [wordsOf(code), wordsOf(text)];
  return words.length > 0 && words.every((word) => written.includes(word))
    ? ran
    : { file: ran.file, line: 0, column: 0 };
}

export function readMap(file: string, reference: string): SourceMap | undefined {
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
export function originalSource(
  { file, line, column }: Source,
  map = maps.get(file)?.() ?? findSourceMap?.(file),
): Source | undefined {
  const found = map?.findEntry(line - 1, column - 1);
  if (!found || !('originalSource' in found) || !found.originalSource) return undefined;
  const original = toFile(found.originalSource);
  // tsx compiles `a.mts` under the name `a.ts`.
  return {
    file: original === file.replace(/\.[cm]ts$/, '.ts') ? file : original,
    line: found.originalLine + 1,
    column: found.originalColumn + 1,
  };
}
