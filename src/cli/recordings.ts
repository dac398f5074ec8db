import { recordingOf, type Recording } from '../saved';
import type { Loaded } from './configs/loaded';

/** Configs as plain JSON, for `diff`, each under its name. */
export type Recordings = [name: string, Recording][];

export function recordingsOf(configs: readonly Loaded[]): Recordings {
  return configs.map(({ name, blame }) => [name, recordingOf(blame, { withFields: true })]);
}
