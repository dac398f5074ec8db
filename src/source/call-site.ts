import { originalSource, toFile, type Source } from './source-maps';

/** A place in the user's code: either known, or captured and not read yet. */
export interface Site {
  source?: Source | undefined;
  stack?: unknown;
}

/** Captures the line that called `callee`. Formatting a stack costs far more, so that waits until someone asks. */
export function captureCallSite(callee: (...args: never[]) => unknown, frames = 1): Site {
  const site: Site = {};
  const limit = Error.stackTraceLimit;
  Error.stackTraceLimit = frames;
  Error.captureStackTrace(site, callee);
  Error.stackTraceLimit = limit;
  return site;
}

export function somewhereIn(file: string): Site {
  return { source: { file, line: 0, column: 0 } };
}

/** The same call, as one through which values came whose own lines are not known. */
export function throughCall(site: Site | undefined): Site {
  return {
    get source() {
      const source = sourceOf(site);
      return source?.line ? { ...source, through: true as const } : source;
    },
  };
}

function parseStack(stack: unknown): Source | undefined {
  const frame = /^\s+at (?:.*? \()?((?!node:).+?):(\d+):(\d+)\)?$/m.exec(String(stack));
  return frame ? { file: toFile(frame[1]!), line: Number(frame[2]), column: Number(frame[3]) } : undefined;
}

/** Code that was run by `eval` has only the name of its `sourceURL`. */
function fileOf(frame: NodeJS.CallSite): string {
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
      source = originalSource(ran) ?? (foreign ? parseStack(format(error, [frame])) : undefined) ?? ran;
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

export function sourceOf(site: Site | undefined): Source | undefined {
  if (site && !('source' in site)) site.source = readStack(site);
  return site?.source;
}

/** The line of an entry, whether it was captured or read from a saved log. */
export function lineOf(
  entry: { site?: Site | undefined; source?: Source | undefined } | undefined,
): Source | undefined {
  return entry?.site ? sourceOf(entry.site) : entry?.source;
}

/** The files of all the frames on the stack, innermost first. */
export function callingFiles(): string[] {
  const { prepareStackTrace } = Error;
  Error.prepareStackTrace = (_, frames) => frames.map((frame) => toFile(fileOf(frame)));
  try {
    return captureCallSite(callingFiles, Infinity).stack as string[];
  } finally {
    Error.prepareStackTrace = prepareStackTrace;
  }
}
