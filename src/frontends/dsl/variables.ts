// A run that only learns the mode is thrown away, and so is what it wrote to `process.env`. dotenv and `??=` set only
// what is unset, so the next run would keep the values of the wrong environment.
type Values = NodeJS.ProcessEnv;

function copyChanges(before: Values, after: Values, target: Values): void {
  for (const name of Object.keys({ ...before, ...after })) {
    if (after[name] === undefined) delete target[name];
    else if (after[name] !== before[name]) target[name] = after[name];
  }
}

/** The environment variables in one run of a script. */
export class Variables {
  private kept: Values | undefined;

  /** The script is told something that may prove wrong. What it wrote before did not depend on that. */
  mark(): void {
    this.kept ??= { ...process.env };
  }

  /** Gives a function that keeps what has been written since, for a package that will not load again. */
  watch(): (() => void) | undefined {
    const { kept } = this;
    if (!kept) return undefined;
    const before = { ...process.env };
    return () => copyChanges(before, { ...process.env }, kept);
  }

  restore(): void {
    if (this.kept) copyChanges({ ...process.env }, this.kept, process.env);
  }
}
