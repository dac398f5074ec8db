import { format } from 'node:util';
import { debuggerHooks } from '../engine';
import { OWN_FOLDER } from '../project';
import { locate, WebpkrError } from '../source';
import { UsageError, type Flags } from './call';
import type { Answer, Command } from './command';
import { check } from './commands/check';
import { explain } from './commands/explain';
import { log } from './commands/log';
import { print } from './commands/print';
import { report } from './commands/report';
import { which } from './commands/which';
import type { Loaded } from './configs/loaded';
import { paint } from './output';

/** The commands that answer for the configs of one load. `diff` needs two. */
export const COMMANDS: Record<string, Command> = { log, print, explain, which, check, report };

/** All that a run prints, and its exit status. */
export interface Output {
  stdout: string;
  stderr: string;
  status: number;
}

export function answerFor(
  configs: readonly Loaded[],
  [name, ...words]: readonly string[],
  flags: Flags,
): Answer | string {
  return COMMANDS[name!]!.answer(configs, words, flags);
}

export function outputOf(answer: Answer | string, { json }: Flags): Output {
  if (typeof answer === 'string') return { stdout: answer, stderr: '', status: 0 };
  const notes = (answer.notes ?? []).map((note) => `${note}\n`).join('');
  const stdout = json ? `${JSON.stringify(answer.json(), null, 2)}\n` : `${answer.lines().join('\n')}\n${notes}`;
  return { stdout, stderr: json ? notes : '', status: answer.failed ? 1 : 0 };
}

/** Our own errors say it all. For one from the user's code, the user's frames are what helps. */
function describeFailure(thrown: unknown): string {
  if (thrown instanceof UsageError || thrown instanceof WebpkrError) return thrown.message;
  const isOthers = (line: string): boolean =>
    /node:|<anonymous>\)|\(index \d+\)|node_modules.(webpack-cli|commander|@rspack.cli)\b/.test(line) ||
    line.includes(OWN_FOLDER);
  const lines = String(thrown instanceof Error ? thrown.stack : format(thrown)).split('\n');
  const text = lines.filter((line) => !/^\s+at /.test(line) || !isOthers(line)).join('\n');
  return debuggerHooks.asWritten?.(text) ?? text;
}

export function failure(caught: unknown): Output {
  const thrown = locate(caught, undefined);
  const label = thrown instanceof WebpkrError ? 'WebpkrError: ' : thrown instanceof UsageError ? 'webpkr: ' : '';
  return {
    stdout: '',
    stderr: `${paint('red', label, process.stderr)}${describeFailure(thrown)}\n`,
    status: thrown instanceof UsageError ? 2 : 1,
  };
}

export function attempt(answer: () => Answer | string, flags: Flags): Output {
  try {
    return outputOf(answer(), flags);
  } catch (thrown) {
    return failure(thrown);
  }
}
