import { fileOf, formatDefinition, formatSource, readStack, toFile, type Source } from '../lines';

/** A place in the user's code: either known, or captured and not read yet. */
export interface Site {
  source?: Source | undefined;
  stack?: unknown;
  /** For a place inside a named block: the call of that block. */
  calledFrom?: Site | undefined;
}

/** Where something was asked for. */
export interface Lines {
  source?: Source | undefined;
  /** If `source` calls a named block: the line inside that block. */
  definedAt?: Source | undefined;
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

/** The place's own line, also where that is inside a named block. */
export function ownLine(site: Site | undefined): Source | undefined {
  if (site && !('source' in site)) site.source = readStack(site);
  return site?.source;
}

export function sourceOf(site: Site | undefined): Source | undefined {
  return ownLine(site?.calledFrom ?? site);
}

export function linesAt(site: Site | undefined): Lines {
  return { source: sourceOf(site), definedAt: site?.calledFrom && ownLine(site) };
}

type Placed = Lines & { site?: Site | undefined };

/** The line of an entry, whether it was captured or read from a saved log. */
export function lineOf(entry: Placed | undefined): Source | undefined {
  return entry?.site ? sourceOf(entry.site) : entry?.source;
}

export function linesOf(entry: Placed | undefined): Lines {
  return entry?.site ? linesAt(entry.site) : { source: entry?.source, definedAt: entry?.definedAt };
}

/** `@acme/preset/index.js:22, from webpkr/index.js:2`, or the one line. */
export function formatLines(entry: Placed | undefined): string {
  const { source, definedAt } = linesOf(entry);
  return definedAt ? `${formatDefinition(definedAt, source)}, from ${formatSource(source)}` : formatSource(source);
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
