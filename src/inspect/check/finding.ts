import type { Blame, Fields, Mention, Path, Source } from '../../engine';
import type { Project } from '../../webpack';

/** A config under inspection. */
export interface Subject {
  config: Fields;
  blame: Blame;
  project: Project;
}

export interface Finding {
  severity: 'error' | 'warning';
  message: string;
  path: Path;
  source: Source | undefined;
  also?: Mention[];
  hint?: string | undefined;
}

/** The folder from which webpack resolves loaders and entries. */
export function contextOf({ context }: Fields): string {
  return typeof context === 'string' ? context : process.cwd();
}
