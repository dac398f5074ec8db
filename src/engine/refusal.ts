import type { Path } from './path';

export interface RefusalDetails {
  /** What to do about it. */
  hint?: string | undefined;
  /** A value that is in the way, relative to where the refusal arose. The error names the line that wrote it. */
  obstacle?: { path: Path; label: string };
  cause?: unknown;
}

/** A fault found by code that does not know the user's line. The caller that knows it makes the `WebpkrError`. */
export class Refusal extends Error {
  constructor(
    message: string,
    readonly details: RefusalDetails = {},
  ) {
    super(message);
  }
}

export function messageOf(thrown: unknown): string {
  return thrown instanceof Error ? thrown.message : String(thrown);
}
