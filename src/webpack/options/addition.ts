import type { Path } from '../../core/values';
import type { Mode } from './shape';

/** A value for the option at `path`. */
export interface Addition {
  path: Path;
  value?: unknown;
  mode?: Mode;
}

/** An addition as `$option` takes it, and as a saved log has it: without the fields that say nothing. */
export function additionOf(path: Path, value: unknown, mode: Mode): Addition {
  return { path, ...(mode !== 'remove' && { value }), ...(mode !== 'add' && { mode }) };
}
