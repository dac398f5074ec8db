import { briefSpec, formatEntries } from '../../../core/history';
import type { Entry } from '../../../core/log';
import { writeLog } from '../../../core/saved';
import { AFTERWARDS, equal } from '../../../core/values';
import { maskedJson } from '../../secrets';
import { UsageError } from '../call';
import { forEachConfig, type Answer, type Command } from '../command';
import { painter } from '../output';

/** The blocks of the entries that hold what we have looked at, as opposed to what a script wrote. */
const OBSERVED = ['', 'config', 'base', AFTERWARDS];

function savedLog(log: readonly Entry[]): Answer {
  const asides = new Set<string>();
  const text = writeLog(log, ({ block }, spec) => {
    const safe = OBSERVED.includes(block) ? maskedJson(spec) : spec;
    if (!equal(safe, spec))
      asides.add('Secrets are masked in this log, so it replays with *** for them. --show-secrets keeps them.');
    return safe;
  });
  return { lines: () => [], json: () => text, asides: [...asides], exact: true, isText: true };
}

export const log: Command = {
  words: [],
  summary: 'what was applied, in what order',
  answer(all, _words, flags) {
    if (!flags.json) {
      const styles = painter(['dim', 'magenta', 'cyan', 'bold']);
      return forEachConfig(all, (loaded) => ({
        lines: () => [formatEntries(loaded.log, styles, briefSpec) || 'The log is empty.'],
        json: () => null,
      }));
    }

    if (all.length === 1) return savedLog(all[0]!.log);
    throw new UsageError(
      'A saved log holds one config.',
      `Choose with --config-name: ${all.map(({ name }) => name).join(', ')}.`,
    );
  },
};
