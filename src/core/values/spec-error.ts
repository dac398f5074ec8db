import type { Path } from './path';

export interface SpecErrorDetails {
  /** What to do about it. */
  hint?: string | undefined;
  /** A value that is in the way, relative to where the error arose. The error names the line that wrote it. */
  obstacle?: { path: Path; label: string };
  cause?: unknown;
}

/** A fault found by code that does not know the user's line. The caller that knows it makes the `WebpkrError`. */
export class SpecError extends Error {
  constructor(
    message: string,
    readonly details: SpecErrorDetails = {},
  ) {
    super(message);
  }
}

export function messageOf(thrown: unknown): string {
  // Under a test runner, Node's own errors are of another realm, and so no instances.
  return String((thrown as Error | undefined)?.message ?? thrown);
}

/** Thrown where an answer needs a function that a saved log does not hold. */
export class NotInLog extends SpecError {}
