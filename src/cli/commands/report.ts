import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { messageOf } from '../../engine';
import { renderReport } from '../../report';
import { UsageError } from '../call';
import type { Command } from '../command';
import { loadConfigs } from '../load';

export const report: Command = {
  words: [],
  flags: ['out'],
  summary: 'the log and the config as one HTML page',
  async run(_words, flags) {
    const { out = 'webpkr-report.html' } = flags;
    const html = renderReport(await loadConfigs(flags), process.env.NODE_ENV?.trim() || flags.mode);
    try {
      mkdirSync(dirname(out), { recursive: true });
      writeFileSync(out, html);
    } catch (thrown) {
      throw new UsageError(`The report cannot be written to ${out}: ${messageOf(thrown).split(',')[0]}.`);
    }
    return { lines: () => [`Wrote ${out}`], json: () => ({ file: resolve(out) }) };
  },
};
