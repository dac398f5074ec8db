import { formatEntries } from '../../engine';
import { writeLog } from '../../inspect';
import { UsageError } from '../call';
import { forEachConfig, type Command } from '../command';
import { loadConfigs } from '../load';
import { painter } from '../output';

export const log: Command = {
  words: [],
  summary: 'what was applied, in what order',
  async run(_words, flags) {
    if (!flags.json) {
      const styles = painter(['dim', 'magenta', 'cyan', 'bold']);
      return forEachConfig(flags, (loaded) => ({
        lines: () => [formatEntries(loaded.log, styles) || 'The log is empty.'],
        json: () => null,
      }));
    }
    const all = await loadConfigs(flags);
    if (all.length === 1) return writeLog(all[0]!.log);
    throw new UsageError(
      'A saved log holds one config.',
      `Choose with --config-name: ${all.map(({ name }) => name).join(', ')}.`,
    );
  },
};
