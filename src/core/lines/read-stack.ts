import { lineInFile, originalSource, toFile, type Source } from './source-maps';

function parseStack(stack: unknown): Source | undefined {
  const frame = /^\s+at (?:.*? \()?((?!node:).+?):(\d+):(\d+)\)?$/m.exec(String(stack));
  return frame ? { file: toFile(frame[1]!), line: Number(frame[2]), column: Number(frame[3]) } : undefined;
}

/** Code that was run by `eval` has only the name of its `sourceURL`. */
export function fileOf(frame: NodeJS.CallSite): string {
  return frame.getFileName() || (frame.getScriptNameOrSourceURL() ?? '');
}

/** The first line of a captured stack or of an error that lies in a file, through source maps. */
export function readStack(holder: { stack?: unknown }): Source | undefined {
  const format = Error.prepareStackTrace as typeof Error.prepareStackTrace | undefined;
  let source: Source | undefined;
  Error.prepareStackTrace = (error, frames) => {
    const frame = frames.find((each) => fileOf(each) && !fileOf(each).startsWith('node:'));
    if (frame) {
      const ran = {
        file: toFile(fileOf(frame)),
        line: frame.getLineNumber()!,
        column: frame.getColumnNumber()!,
      };
      // Compilers such as ts-node keep their maps to themselves, and show them only in the stacks they format.
      const foreign = format && format.name !== 'ErrorPrepareStackTrace';
      source = originalSource(ran) ?? (foreign ? parseStack(format(error, [frame])) : undefined) ?? lineInFile(ran);
    }
    // An error keeps a stack that people can read.
    return holder instanceof Error ? (format?.(error, frames) ?? [error, ...frames].join('\n    at ')) : '';
  };
  try {
    const stack = holder.stack;
    return source ?? parseStack(stack);
  } finally {
    Error.prepareStackTrace = format!;
  }
}
