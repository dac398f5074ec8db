/** Commands as users write them. */
export type CustomCommands = Readonly<Record<string, (argument: never, current: never) => unknown>>;

/** What a front end gives its specs to run with, now and whenever the log is replayed. */
export interface SpecContext {
  commands?: CustomCommands | undefined;
  /** Puts back what a user's function could rely on when it first ran. */
  around?: <T>(call: () => T) => T;
}

// Kept by spec, so that a context follows its entry into slices and copies of the log.
const specContexts = new WeakMap<object, SpecContext>();

export function noteSpecContext(spec: object, specContext: SpecContext): void {
  specContexts.set(spec, specContext);
}

export function specContextOf(spec: unknown): SpecContext | undefined {
  return specContexts.get(spec as object);
}
