import type { Entry } from '../log';
import type { Site } from '../source';
import type { Fields, Path } from '../values';
import type { ReducerOptions } from './reducer';

/** Where the command looks in while it loads a config. In an ordinary build, all of this is unset. */
export const debuggerHooks: {
  attached?: boolean;
  /** The writes that made a plain value, as entries that build it at `path`. The log has it as `logged`. */
  writesOf?(value: unknown, path: Path, through: Site | undefined, logged?: unknown): readonly Entry[] | undefined;
  /** The project's files that had to run as they are. */
  untraced?(): string[];
  /** The text of an error, as it would be without tracing. */
  asWritten?(stack: string): string;
  /** What a plugin's constructor was given, and the line that wrote one field of an object. */
  argumentsOf?(plugin: object): readonly unknown[] | undefined;
  siteOfField?(holder: object, key: string): Site | undefined;
  /** The line that made an object. */
  birthOf?(value: object): Site | undefined;
  /** The same for what has been done to a config since its log ended. */
  laterWritesOf?(config: Fields, through: Site | undefined): readonly Entry[] | undefined;
  /** Told of each config that a log has given. */
  onConfig?(config: Fields, log: readonly Entry[], options: ReducerOptions): void;
  /** Told of each config that a hook gets, and of each that it gives back. */
  beforeHook?(config: Fields): void;
  onHook?(config: Fields): void;
  /** Receives each config that a hook has given back, with the hook's line. */
  hooked?: { config: Fields; site: Site }[];
} = {};
