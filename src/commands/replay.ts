import { replay, type Entry } from '../engine';
import type { Blame } from '../history';
import { namedCommands } from './named';

export function blameOf(log: readonly Entry[]): Blame {
  return replay(log, { named: namedCommands });
}
