import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { messageOf } from '../../values';
import { UsageError } from '../call';
import type { Command } from '../command';
import * as lazy from '../lazy';
import { ignoredIds } from './check';

export const report: Command = {
  words: [],
  flags: ['out', 'ignore'],
  summary: 'the log, the config, its problems and its files as one HTML page',
  answer(all, _words, flags) {
    const { out = 'webpkr-report.html' } = flags;
    const html = lazy.report().renderReport(all, process.env.NODE_ENV?.trim() || flags.mode, ignoredIds(flags));
    try {
      mkdirSync(dirname(out), { recursive: true });
      writeFileSync(out, html);
    } catch (thrown) {
      throw new UsageError(`The report cannot be written to ${out}: ${messageOf(thrown).split(',')[0]}.`);
    }
    return { lines: () => [`Wrote ${out}`], json: () => ({ file: resolve(out) }) };
  },
};
