import { SourceMap, type SourceMapPayload } from 'node:module';
import type { Program } from 'acorn';
import { mapReferenceIn, readMap } from '../../core/lines';
import { inNodeModules, stripTypes } from '../../webpack/project';
import { instrument, parsed, TRACER, type Instrumented } from './instrument';
import { isSameProgram } from './same-program';

/** A file that has been traced. It is plain data, since ES modules are rewritten in another thread. */
export interface TracedFile extends Instrumented {
  number: number;
  file: string;
  /** Before the insertions. */
  code: string;
}

function withInsertions({ code, insertions }: Pick<TracedFile, 'code' | 'insertions'>): string {
  const parts = insertions.map(([offset, text], index) => code.slice(insertions[index - 1]?.[0] ?? 0, offset) + text);
  return parts.join('') + code.slice(insertions.at(-1)?.[0] ?? 0);
}

/** The source map that a compiler has left in a file of the project. A package's sources are rarely there. */
export function compilersMap({ file, code }: TracedFile): SourceMap | undefined {
  const reference = inNodeModules(file) ? undefined : mapReferenceIn(code);
  return reference ? readMap(file, reference) : undefined;
}

/** From the code that runs to the user's source. */
export function mapToSource(traced: TracedFile): SourceMap {
  // Most answers need no map, and so no editor.
  const text = new (require('magic-string') as typeof import('magic-string').default)(traced.code);
  for (const [offset, inserted] of traced.insertions) text.appendLeft(offset, inserted);
  const own = text.generateMap({ source: traced.file, hires: 'boundary' });
  const earlier = compilersMap(traced)?.payload;
  const remapping = earlier && (require('@jridgewell/remapping') as (maps: unknown[], loader: () => null) => unknown);
  return new SourceMap((remapping ? remapping([own, earlier], () => null) : own) as SourceMapPayload);
}

/** The spots of some code, unless tracing them would change what it means. */
function provenInstrumentation(
  code: string,
  file: string,
  number: number,
  isModule: boolean | undefined,
): Instrumented | undefined {
  const program = code.includes(TRACER) ? undefined : parsed(code, isModule);
  try {
    const instrumented = program && instrument(program, code, file, number);
    const isSame =
      instrumented &&
      isSameProgram(
        program,
        parsed(withInsertions({ ...instrumented, code }), (program as Program).sourceType === 'module'),
      );
    return isSame ? instrumented : undefined;
  } catch (thrown) {
    // Code that is nested too deeply for us.
    if (thrown instanceof RangeError) return undefined;
    throw thrown;
  }
}

/** The traced code of a file, unless it has to run as it is. `format` is Node's, and so is the one that comes back. */
export function rewrite(
  source: string,
  file: string,
  number: number,
  format: string | undefined,
): { traced: TracedFile; code: string; format: string | undefined } | undefined {
  const isTyped = format?.endsWith('typescript');
  let code = source;
  try {
    if (isTyped) code = stripTypes(source)!;
  } catch {
    return undefined;
  }
  const instrumented = provenInstrumentation(code, file, number, format?.startsWith('module'));
  if (!instrumented) return undefined;
  const traced = { ...instrumented, number, file, code };
  let result = withInsertions(traced);
  // Stack traces go by the compiler's map, whose columns have moved.
  if (compilersMap(traced))
    result += `\n//# sourceMappingURL=data:application/json;base64,${Buffer.from(JSON.stringify(mapToSource(traced).payload)).toString('base64')}`;
  return { traced, code: result, format: isTyped ? format!.replace(/-?typescript/, '') || undefined : format };
}
