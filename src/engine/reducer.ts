import { Application, type CustomCommands, type Setting } from './application';
import { Blame } from './blame';
import type { Change } from './changes';
import type { Commands } from './commands';
import { Draft } from './draft';
import { lineOf, type Entry } from './entry';
import { WebpkrError, type Mention } from './error';
import { MAX_ENTRIES, tooManyEntries } from './limits';
import type { Path } from './path';
import { messageOf, Refusal } from './refusal';
import { show } from './show';

// Kept by spec, so that a setting follows its entry into slices and copies of the log.
const settings = new WeakMap<object, Setting>();

export function noteSetting(spec: object, setting: Setting): void {
  settings.set(spec, setting);
}

export interface ReducerOptions {
  /** Commands that the engine does not know itself. */
  named?: Commands | undefined;
  /** A user's commands, for entries that do not bring their own. */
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
  }

  add(entry: Entry): void {
    const { run, options } = this;
    const setting = settings.get(entry.spec);
    run.entry = entry;
    run.step = this.log.length;
    run.setting = options.commands ? { ...setting, commands: { ...setting?.commands, ...options.commands } } : setting;
    try {
      if (this.log.length === MAX_ENTRIES) throw tooManyEntries();
      if (setting?.around) setting.around(() => run.apply(this.draft, entry.spec));
      else run.apply(this.draft, entry.spec);
      if (!this.draft.isPlain && options.rootName === undefined) {
        throw new Refusal(`The config must stay an object, but this makes it ${show(this.draft.read())}.`, {
          hint: 'A function that changes its argument in place should return nothing, so put its body in braces.',
        });
      }
    } catch (thrown) {
      const known = thrown instanceof Refusal || thrown instanceof WebpkrError;
      const fault = known
        ? thrown
        : new Refusal(`The spec failed at ${run.where}: ${messageOf(thrown)}`, { cause: thrown });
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

  /** Gives a refusal the line of the entry that met it, and the line that wrote the value in its way. */
  blame(thrown: unknown, entry: Omit<Entry, 'spec'>, path: Path = []): unknown {
    if (!(thrown instanceof Refusal)) return thrown;
    const { obstacle, hint, cause } = thrown.details;
    const also: Mention[] = obstacle ? [[obstacle.label, lineOf(this.writerOf([...path, ...obstacle.path]))]] : [];
    const source = lineOf(entry);
    const message = source ? thrown.message : `${thrown.message}\n  at entry #${this.log.length + 1} (${entry.block})`;
    return new WebpkrError(message, { source, also, hint, cause });
  }

  /** The entry that last wrote at `path`. This replays the log, so it is for messages only. */
  writerOf(path: Path): Entry | undefined {
    return new Blame(this.log, this.options).writerOf(path);
  }
}
