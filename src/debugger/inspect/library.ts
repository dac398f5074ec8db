// The functions of `webpkr/log`. Each checks its arguments, and gives its errors the caller's line.
import type { Configuration } from 'webpack';
import { cannotReplay, Reducer } from '../../core/engine';
import { formatEntries } from '../../core/history';
import type { LogEntry } from '../../core/log';
import { lostIn, readLog, writeLog } from '../../core/saved';
import { captureCallSite, linesOf, locate, WebpkrError } from '../../core/source';
import { copy, dig, isObject, SpecError, toPath, type Key } from '../../core/values';
import { show } from '../../core/wording';
import { blameOf, namedCommands } from '../../webpack/commands';
import { differences, type Difference as DifferenceOf } from './diff';

export type Difference = DifferenceOf<LogEntry>;

export interface Explanation {
  value: unknown;
  /** Oldest first, with the innermost entry for each. */
  writes: { entry: LogEntry; readonly before: unknown; readonly after: unknown }[];
}

export interface ReduceOptions {
  /** The commands that the log's specs use beside the standard ones. A log that was never saved brings its own. */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- users' commands take whatever their specs give them
  commands?: Readonly<Record<string, (argument: any, current: any) => unknown>> | undefined;
}

function calledFrom<T>(callee: (...args: never[]) => unknown, logs: readonly unknown[], work: () => T): T {
  try {
    for (const log of logs) {
      if (Array.isArray(log) && log.every((entry) => isObject(entry) && isObject(entry.spec))) continue;
      throw new SpecError(`${callee.name}() takes a log, not ${show(log, 40)}.`, {
        hint: 'logOf(config) gives one for a config that webpkr made, and parseLog(text) for a saved log.',
      });
    }
    return work();
  } catch (thrown) {
    throw locate(thrown, captureCallSite(callee));
  }
}

/** The config again. A slice of the log gives the config at that step. */
export function reduce(log: readonly LogEntry[], { commands }: ReduceOptions = {}): Configuration {
  return calledFrom(reduce, [log], () => {
    log.forEach((entry, index) => {
      const lost = lostIn(entry.spec);
      if (!lost) return;
      const { message, details } = cannotReplay(lost);
      throw new WebpkrError(message.replace('This entry', `Entry #${index + 1} (${entry.block})`), {
        ...details,
        ...linesOf(entry),
      });
    });
    return copy(new Reducer({ named: namedCommands, commands }).addAll(log).draft.read()) as Configuration;
  });
}

/** The log as text for people: step, priority, file:line, block, spec. */
export function formatLog(log: readonly LogEntry[]): string {
  return calledFrom(formatLog, [log], () => formatEntries(log));
}

/** The log as JSON text, the same on each run. Functions and instances are described by name. */
export function serializeLog(log: readonly LogEntry[]): string {
  return calledFrom(serializeLog, [log], () => writeLog(log));
}

/** Reads what `serializeLog` wrote, as text or as the file's bytes. It never runs code. */
export function parseLog(text: string | Uint8Array): LogEntry[] {
  return calledFrom(parseLog, [], () => {
    if (typeof text === 'string' || text instanceof Uint8Array) return readLog(text);
    throw new SpecError(`parseLog() takes the text of a saved log, not ${show(text, 40)}.`);
  });
}

/** The value at a path such as `module.rules[2].use[1]`, and the entries that wrote it. */
export function explain(log: readonly LogEntry[], path: string | readonly Key[]): Explanation {
  return calledFrom(explain, [log], () => {
    const keys = toPath(path);
    if (!keys)
      throw new SpecError(`${show(path)} is not a path.`, {
        hint: 'Write it as module.rules[0].use, or as an array of keys.',
      });
    const blame = blameOf(log);
    const writes = blame.historyOf(keys).map((write) => ({
      entry: write.entry as LogEntry,
      get before() {
        return write.before();
      },
      get after() {
        return write.after();
      },
    }));
    return { value: copy(dig(blame.value, keys)), writes };
  });
}

/** Each path at which the configs of two logs differ, with both values and the entry behind each. */
export function diff(logA: readonly LogEntry[], logB: readonly LogEntry[]): Difference[] {
  return calledFrom(diff, [logA, logB], () => differences(blameOf(logA), blameOf(logB)) as Difference[]);
}
