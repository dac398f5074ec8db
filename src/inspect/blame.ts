import { Blame, type Entry } from '../engine';
import { namedCommands } from '../webpack';

export function blameOf(log: readonly Entry[]): Blame {
  return new Blame(log, { named: namedCommands });
}
