import type { Mention, Source } from '../../core/source';
import type { Path } from '../../core/values';
import type { Survey } from './survey';

/** What a check reports. Its lines are looked up by the paths. */
export interface Found {
  /** An error only if webpack or the loader would itself fail. */
  severity: 'error' | 'warning';
  message: string;
  path: Path;
  source?: Source | undefined;
  also?: [label: string, at: Path | Source | undefined];
  hint?: string | undefined;
}

export interface Finding extends Omit<Found, 'also'> {
  id: string;
  also: Mention[];
}

/** One kind of finding. Its file in `findings/` is named after its id. */
export interface Check {
  id: string;
  find(survey: Survey): Iterable<Found>;
}
