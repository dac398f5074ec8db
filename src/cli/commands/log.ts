import { briefSpec, formatEntries } from '../../history';
import { writeLog } from '../../saved';
import { UsageError } from '../call';
import { forEachConfig, type Command } from '../command';
import { painter } from '../output';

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

    if (all.length === 1) return writeLog(all[0]!.log);
    throw new UsageError(
      'A saved log holds one config.',
      `Choose with --config-name: ${all.map(({ name }) => name).join(', ')}.`,
    );
  },
};
