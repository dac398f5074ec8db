import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { workingDir } from '../../../core/lines';
import { messageOf } from '../../../core/values';
import { unguarded } from '../../compiler';
import { renderReport } from '../../report';
import { UsageError } from '../call';
import { effectiveOf, type Command } from '../command';
import { ignoredIds } from './check';

export const report: Command = {
  words: [],
  flags: ['out', 'ignore'],
  summary: 'the log, the config, its problems and its files as one HTML page',
  answer(all, _words, flags) {
    const { out = 'webpkr-report.html' } = flags;
    const file = resolve(workingDir(), out);
    const configs = all.map((loaded) => [loaded.name, effectiveOf(loaded, flags)] as const);
    const html = renderReport(configs, process.env.NODE_ENV?.trim() || flags.mode, ignoredIds(flags));
    try {
      unguarded(() => {
        mkdirSync(dirname(file), { recursive: true });
        writeFileSync(file, html);
      });
    } catch (thrown) {
      throw new UsageError(`The report cannot be written to ${out}: ${messageOf(thrown).split(',')[0]}.`);
    }
    return { lines: () => [`Wrote ${out}`], json: () => ({ file }) };
  },
};
