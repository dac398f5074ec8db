import { Blame, type Change, type Replay } from '../history';
import { NONE, type Entry } from '../log';
import { linesOf, mentionsOf, WebpkrError } from '../source';
import { MAX_ENTRIES, messageOf, SpecError, tooManyEntries, type Path } from '../values';
import { show } from '../wording';
import { Application } from './application';
import type { Commands } from './commands';
import { Draft } from './draft';
import { specContextOf, type CustomCommands } from './spec-context';

export interface ReducerOptions {
  /** Commands that the engine does not know itself. */
  named?: Commands | undefined;
  /** A user's commands. They go before those that an entry brings. */
  commands?: CustomCommands | undefined;
  /** What messages call the value being built, if it is not the config. */
  rootName?: string | undefined;
  /** Receives what each entry changed. */
  changes?: Change<Entry>[];
}

/** Applies entries, one after the other, to `{}`. Front ends look at `draft` to compile the next one. */
export class Reducer {
  readonly draft = new Draft({});
  log: Entry[] = [];
  private readonly run: Application;

  constructor(readonly options: ReducerOptions = {}) {
    this.run = new Application(options.named, options.changes, options.rootName);
    this.run.givenCommands = options.commands;
  }

  /** What applying the last entry took. */
  get lastEntry(): Pick<Application, 'isMoreThanData' | 'withSymbols'> {
    return this.run;
  }

  add(entry: Entry): void {
    const { run, options } = this;
    const specContext = specContextOf(entry.spec);
    run.entry = entry;
    run.step = this.log.length;
    run.specContext = specContext;
    run.isMoreThanData = false;
    run.withSymbols = NONE;
    try {
      if (this.log.length === MAX_ENTRIES) throw tooManyEntries();
      if (entry.effect) run.applyEffect(this.draft, entry, entry.effect);
      else if (specContext?.around) specContext.around(() => run.apply(this.draft, entry.spec));
      else run.apply(this.draft, entry.spec);
      if (!this.draft.isPlain && options.rootName === undefined) {
        throw new SpecError(`The config must stay an object, but this makes it ${show(this.draft.read())}.`, {
          hint: 'A function that changes its argument in place should return nothing, so put its body in braces.',
        });
      }
    } catch (thrown) {
      const known = thrown instanceof SpecError || thrown instanceof WebpkrError;
      const fault = known
        ? thrown
        : new SpecError(`The spec failed at ${run.where}: ${messageOf(thrown)}`, { cause: thrown });
      const error = this.blame(fault, run.entry, run.path);
      run.path.length = 0;
      throw error;
    }
    this.log.push(entry);
  }

  /** Starts from a log whose result is known. */
  resume(log: readonly Entry[], result: unknown): void {
    this.log = [...log];
    this.draft.set(result);
  }

  addAll(log: readonly Entry[]): this {
    for (const entry of log) this.add(entry);
    return this;
  }

  /** Gives a SpecError the line of the entry that met it, and the line that wrote the value in its way. */
  blame(thrown: unknown, entry: Omit<Entry, 'spec'>, path: Path = []): unknown {
    if (!(thrown instanceof SpecError)) return thrown;
    const { obstacle, hint, cause } = thrown.details;
    const also = obstacle ? mentionsOf(obstacle.label, linesOf(this.writerOf([...path, ...obstacle.path]))) : [];
    const { source, definedAt } = linesOf(entry);
    const message = source ? thrown.message : `${thrown.message}\n  at entry #${this.log.length + 1} (${entry.block})`;
    return new WebpkrError(message, { source, definedAt, also, hint, cause });
  }

  /** The entry that last wrote at `path`. This replays the log, so it is for messages only. */
  writerOf(path: Path): Entry | undefined {
    return replay(this.log, this.options).writerOf(path);
  }
}

/** Applies a log again, to learn what each entry changed. */
export function replay(log: readonly Entry[], options: ReducerOptions): Blame {
  const record: Replay = (entries, rootName) => {
    const changes: Change<Entry>[] = [];
    return { changes, value: new Reducer({ ...options, rootName, changes }).addAll(entries).draft.read() };
  };
  return new Blame(log, record, options.rootName);
}
