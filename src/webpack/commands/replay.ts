import { replay } from '../../core/engine';
import type { Blame } from '../../core/history';
import type { Entry } from '../../core/log';
import { namedCommands } from './named';

export function blameOf(log: readonly Entry[]): Blame {
  return replay(log, { named: namedCommands });
}
