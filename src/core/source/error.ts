import { formatDefinition, formatSource, readLines, type Source } from '../lines';
import { SpecError } from '../values';
import { FAR_COLUMN, formatTable } from '../wording';
import { linesAt, type Lines, type Site } from './call-site';

/** A line that an error names, with the words that introduce it. */
export type Mention = readonly [label: string, source: Source | undefined, name?: string];

export function mentionsOf(label: string, { source, definedAt }: Lines): Mention[] {
  const inBlock: Mention[] = definedAt ? [['defined at', definedAt, formatDefinition(definedAt, source)]] : [];
  return [[label, source], ...inBlock];
}

export interface ErrorDetails extends Lines {
  /** The lines that are named before `source`, and after it. */
  before?: readonly Mention[] | undefined;
  also?: readonly Mention[];
  hint?: string | undefined;
  cause?: unknown;
}

/** What happened, where, and what to do. */
export function formatProblem(message: string, { before = [], also = [], hint, ...lines }: ErrorDetails): string {
  const mentions: Mention[] = [...before, ...mentionsOf('at', lines), ...also];
  const rows = mentions.flatMap(([label, place, name = formatSource(place)]) => {
    if (!place) return [];
    const line = readLines(place.file)[place.line - 1] ?? '';
    const code = (place.column > FAR_COLUMN ? `…${line.slice(place.column - 1)}` : line.trim()).replace(
      /\p{Cc}/gu,
      ' ',
    );
    return [[`  ${label} ${name}`, code.length > 100 ? `${code.slice(0, 99)}…` : code]];
  });
  return [message, ...formatTable(rows), ...(hint ? [hint] : [])].join('\n');
}

/** Something that webpkr was asked for and cannot honour. The message names the user's file and line. */
export class WebpkrError extends Error {
  /** The line at fault, when there is one. */
  declare readonly source: Source | undefined;

  constructor(message: string, details: ErrorDetails = {}) {
    super(formatProblem(message, details), details.cause === undefined ? undefined : { cause: details.cause });
    // Hidden, because webpack-cli prints every visible field, and the message has said it all.
    Object.defineProperty(this, 'source', { value: details.source });
    // Frames inside webpkr would bury the message.
    if (details.source) this.stack = `${this.name}: ${this.message}`;
  }

  static {
    this.prototype.name = 'WebpkrError';
  }
}

export function errorAt(site: Site | undefined, message: string, hint?: string): WebpkrError {
  return new WebpkrError(message, { ...linesAt(site), hint });
}

/** Gives a SpecError the user's line. Anything else that was thrown stays as it is. */
export function locate(thrown: unknown, site: Site | undefined): unknown {
  return thrown instanceof SpecError
    ? new WebpkrError(thrown.message, { ...thrown.details, ...linesAt(site) })
    : thrown;
}
