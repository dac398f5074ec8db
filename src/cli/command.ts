import type { Flags } from './call';
import { loadConfigs, type Loaded } from './load';
import { paint } from './output';

export interface Answer {
  /** The answer is made in one of these forms, and so they wait to be asked. */
  lines(): string[];
  json(): unknown;
  /** Whether the config is at fault. */
  failed?: boolean;
}

export interface Command {
  /** The words that it takes. One in brackets may be left out. */
  words: readonly string[];
  flags?: readonly (keyof Flags)[];
  summary: string;
  run(words: readonly string[], flags: Flags): Promise<Answer | string>;
}

/** The answers for a list of configs, under their names. For one config, just its own. */
export function together(answers: readonly (readonly [name: string, Answer])[]): Answer {
  if (answers.length === 1) return answers[0]![1];
  return {
    lines: () =>
      answers.flatMap(([name, answer], index) => [
        ...(index > 0 ? [''] : []),
        paint('bold', `── config ${name} ──`),
        ...answer.lines(),
      ]),
    json: () => answers.map(([name, answer]) => ({ config: name, result: answer.json() })),
    failed: answers.some(([, answer]) => answer.failed),
  };
}

export async function forEachConfig(
  flags: Flags,
  answer: (loaded: Loaded, all: readonly Loaded[]) => Answer,
): Promise<Answer> {
  const all = await loadConfigs(flags);
  return together(all.map((loaded) => [loaded.name, answer(loaded, all)]));
}
