import { briefSpec, formatEntries } from '../../../core/history';
import { formatSource } from '../../../core/lines';
import type { Entry } from '../../../core/log';
import { writeLog } from '../../../core/saved';
import { maskedJson } from '../../../core/secrets';
import { AFTERWARDS, equal } from '../../../core/values';
import { formatTable } from '../../../core/wording';
import type { Project } from '../../../webpack/project';
import { UsageError } from '../../questions';
import { environmentReads } from '../../trace';
import { together, type Answer, type Command } from '../command';
import { indented, painter } from '../output';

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

function environmentLines({ environment }: Project): string[] {
  if (!environment) return [];
  const { name, reason } = environment;
  return ['', `${name === undefined ? 'No environment is active' : `The environment is ${name}`}, because ${reason}.`];
}

function readLines(): string[] {
  const rows = environmentReads().map(({ name, isSet, source }) => [
    name,
    isSet ? 'set' : 'not set',
    formatSource(source),
  ]);
  return rows.length > 0
    ? ['', 'It reads from the environment:', ...indented(formatTable(rows, painter([undefined, undefined, 'cyan'])))]
    : [];
}

export const log: Command = {
  words: [],
  summary: 'what was applied, in what order',
  answer(all, _words, flags) {
    if (!flags.json) {
      const styles = painter(['dim', 'magenta', 'cyan', 'bold']);
      const logs = all.map(({ name, log, project }) => {
        const lines = [formatEntries(log, styles, briefSpec) || 'The log is empty.', ...environmentLines(project)];
        return [name, { lines: () => lines, json: () => null }] as const;
      });
      return { ...together(logs), notes: readLines() };
    }

    if (all.length === 1) return savedLog(all[0]!.log);
    throw new UsageError(
      'A saved log holds one config.',
      `Choose with --config-name: ${all.map(({ name }) => name).join(', ')}.`,
    );
  },
};
