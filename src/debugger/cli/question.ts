import type { Flags } from './call';

/** What is asked of the process that has the configs, where their functions and plugins are. It is plain data. */
export interface Question {
  /** A command or a job, and its words. */
  words: readonly string[];
  flags: Flags;
  /** The user's folder, which a tool may have left. */
  cwd: string;
  colours: boolean;
  /** What a config sees as `argv.mode`, if that is not the flag. */
  mode?: string | undefined;
  /** For each config, what setting NODE_ENV to its mode would change. */
  withNodeEnv?: string[][];
  trial?: Trial;
  /** What a terminal shows meanwhile, before the build's own progress. */
  status?: string;
}

/** One step of `bisect`. With neither `chosen` nor `only`, it lists the differences. */
export interface Trial {
  /** The good one and the bad one, each with what loads it. */
  sides: ({ name: string } & Pick<Flags, 'mode' | 'config' | 'node-env'>)[];
  /** Builds the good side with the differences at these positions. */
  chosen?: readonly number[];
  /** Builds this side as it is. */
  only?: number;
  folder: string;
  withFunctions: boolean;
}

/** All that a run prints, and its exit status. */
export interface Output {
  stdout: string;
  stderr: string;
  status: number;
  /** What a job gives to the process that asked. It is not masked, so the secrets come with it. */
  data?: unknown;
  /** Set in place of an answer that needs `withNodeEnv`: the mode to set it to. */
  needsNodeEnv?: string;
  hasNotLoaded?: boolean;
  secrets?: [secret: string, name: string][];
}
