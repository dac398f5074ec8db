import type webpack from 'webpack';
import type { Configuration, RuleSetRule } from 'webpack';
import type { Reducer } from '../../core/engine';
import type { Priority } from '../../core/log';
import type { Site } from '../../core/source';
import type { Project } from '../../webpack/project';

/** Takes the config so far, and gives the next. */
export type Update = (config: Configuration) => Configuration | void;

export interface Context {
  webpack: typeof webpack;
  webpackVersion: { major: number; minor: number; patch: number; prerelease: string; raw: string };
  /** The conditions of the `match()` around the block. */
  match?: RuleSetRule;
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- blocks keep data of their own here
  [key: string]: any;
}

export interface Util {
  merge(snippet: Configuration): Update;
  addLoader(rule: RuleSetRule): Update;
  addPlugin(plugin: NonNullable<Configuration['plugins']>[number]): Update;
  /** Logs a raw immutability-helper spec. */
  spec(raw: object): Update;
}

export type PreHook = (context: Context) => unknown;
export type PostHook = (context: Context, util: Util) => Update;

export interface Block {
  (context: Context, util: Util): Update;
  pre?: PreHook | PreHook[];
  post?: PostHook | PostHook[];
}

/** What the log says of a block. */
export interface Origin {
  readonly name: string;
  readonly site: Site | undefined;
}

/** Where blocks run, and what they share. */
export interface Run {
  reducer: Reducer;
  project: Project;
  /** The folders from which loaders and plugins are looked for. */
  homes: readonly string[];
  /** A script that asks for it may have to run again, so it is read only where it matters. */
  env(): string;
  /** Whether plugins wait to be constructed, as they do in a script. */
  defers: boolean;
  /** The packages that each loader of a feature block needs, and the block's line. */
  loaders: Map<string, { packages: readonly string[]; site: Site | undefined }>;
  priority: Priority;
  via: readonly string[];
  origin: Origin;
  /** A line that answers for every block inside. */
  caller: Site | undefined;
}
