import type { Flags } from '../call';

/** The variable in which a tool's processes find the question. */
export const QUESTION = 'WEBPKR_QUESTION';

/** What is asked inside the tool, where the config's functions and plugins are. */
export interface Question {
  /** The command and its words. Without any, the recordings that `diff` compares. */
  words: readonly string[];
  flags: Flags;
  cwd: string;
  colours: boolean;
  /** Where the `Output` goes. */
  file: string;
}
