import { andThen } from '../../core/values';
import { withoutPlugins, withPlugins, type Effective } from '../compiler';
import type { Flags } from './call';
import type { Loaded } from './configs/loaded';
import { paint } from './output';
import type { Question } from './question';

export interface Answer {
  /** The answer is made in one of these forms, and so they wait to be asked. */
  lines(): string[];
  json(): unknown;
  /** Whether the config is at fault. */
  failed?: boolean;
  /** What could not be looked at. It follows the lines, or goes to stderr beside JSON. */
  notes?: readonly string[];
  /** What is no part of the answer, and always goes to stderr. */
  asides?: readonly string[] | undefined;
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
  /** Whether it runs loaders, which may hang or crash, and so needs a process that can be ended. */
  compiles?(flags: Flags): boolean;
  /** Whether it reports findings. */
  checks?: true;
  /** It runs in the process that has the configs, which may be a tool's. */
  answer(
    configs: readonly Loaded[],
    words: readonly string[],
    flags: Flags,
    question: Question,
  ): Answer | Promise<Answer>;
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

/** One after the other, and at once as long as nothing has to be waited for. */
export function mapInTurn<T>(
  all: readonly Loaded[],
  work: (loaded: Loaded, index: number) => T | Promise<T>,
): T[] | Promise<T[]> {
  return all.reduce<T[] | Promise<T[]>>(
    (results, loaded, index) => andThen(results, (done) => andThen(work(loaded, index), (result) => [...done, result])),
    [],
  );
}

export function forEachConfig(
  all: readonly Loaded[],
  answer: (loaded: Loaded, index: number) => Answer | Promise<Answer>,
): Answer | Promise<Answer> {
  return andThen(mapInTurn(all, answer), (answers) => together(answers.map((each, index) => [all[index]!.name, each])));
}

/** The config that the questions are about: with what the plugins do to it, where they can be applied. */
export function effectiveOf(loaded: Loaded, flags: Flags): Effective {
  if (loaded.isSaved) return withoutPlugins(loaded);
  return flags['no-apply'] ? withoutPlugins(loaded, '--no-apply was given') : withPlugins(loaded, flags.effective);
}
