import type { Mention, Source } from '../../core/source';
import type { Path, Spec } from '../../core/values';
import type { Survey } from './survey';

/** What a check reports. Its lines are looked up by the paths. */
export interface Found {
  /** An error only if webpack or the loader would itself fail. */
  severity: 'error' | 'warning';
  message: string;
  path: Path;
  source?: Source | undefined;
  /** Tells it from others of its kind, where the path does not. */
  key?: string;
  /** The request that the bundler will name in an error of its own, which this explains. */
  subject?: string;
  /** The one right cure, for the config with what the plugins have done to it. It is tried before it is shown. */
  fix?: Spec | undefined;
  /** One that means the same, for where the first cannot be written. */
  fallback?: Spec;
  /** The cures, where there is a choice. */
  choices?: string[] | undefined;
  also?: readonly [label: string, at: Path | Source | undefined];
  hint?: string | undefined;
}

export interface Finding extends Omit<Found, 'also'> {
  id: string;
  key: string;
  needsBuild: boolean;
  also: Mention[];
}

/** One kind of finding. Its file in `findings/` is named after its id. */
export interface Check {
  id: string;
  find(survey: Survey): Iterable<Found>;
}
