import type { Entry } from '../../core/log';
import type { Site } from '../../core/source';
import type { AnyFunction, Fields } from '../../core/values';
import type { Project } from '../../webpack/project';
import type { Options } from './options';

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- each framework passes an object of its own
export type Framework = Record<string, any>;

/** What `current()` gives, and what a script's closure receives. */
export interface ScriptContext {
  /** The active environment, in lower case. */
  readonly env: string | undefined;
  /** The mode that the bundler builds in. */
  readonly mode: 'development' | 'production' | 'none';
  projectDir: string;
  buildDir: string;
  /** What webpack-cli made of `--env`. */
  cliArgs: Record<string, unknown>;
  /** In a hook, the second argument that the framework passed. Otherwise `{}`. */
  framework: Framework;
}

/** One call of the function that `webpkr()` or `hook()` returned. */
export interface Request {
  script: string | AnyFunction;
  options: Options;
  site: Site;
  cliArgs: Fields;
  /** The CLI's other flags. */
  argv: Fields;
  /** For a hook: the entry that holds the framework's config, and what else the framework has handed over. */
  hook?: { base: Entry; mode: unknown; framework: Framework; project: Omit<Project, 'dir'> };
}
