import { withoutPlugins, withPlugins, type Effective } from '../compiler';
import type { Flags } from './call';
import type { Loaded } from './configs/loaded';
import { paint } from './output';

export interface Answer {
  /** The answer is made in one of these forms, and so they wait to be asked. */
  lines(): string[];
  json(): unknown;
  /** Whether the config is at fault. */
  failed?: boolean;
  /** What could not be looked at. It follows the lines, or goes to stderr beside JSON. */
  notes?: readonly string[];
  /** What is no part of the answer, and always goes to stderr. */
  asides?: readonly string[];
  /** Set where programs replay the JSON, so that it keeps its secrets. */
  exact?: boolean;
  /** Set where `json` gives the text itself. */
  isText?: boolean;
}

export interface Command {
  /** The words that it takes. One in brackets may be left out. */
  words: readonly string[];
  flags?: readonly (keyof Flags)[];
  summary: string;
  /** It runs in the process that has the configs, which may be a tool's. */
  answer(configs: readonly Loaded[], words: readonly string[], flags: Flags): Answer | Promise<Answer>;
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
    notes: [...new Set(answers.flatMap(([, answer]) => answer.notes ?? []))],
    asides: [...new Set(answers.flatMap(([, answer]) => answer.asides ?? []))],
    exact: answers.every(([, answer]) => answer.exact),
  };
}

export function forEachConfig(all: readonly Loaded[], answer: (loaded: Loaded) => Answer): Answer {
  return together(all.map((loaded) => [loaded.name, answer(loaded)]));
}

/** The config that the questions are about: with what the plugins do to it, where they can be applied. */
export function effectiveOf(loaded: Loaded, flags: Flags): Effective {
  if (loaded.isSaved) return withoutPlugins(loaded);
  return flags['no-apply'] ? withoutPlugins(loaded, '--no-apply was given') : withPlugins(loaded, flags.effective);
}
