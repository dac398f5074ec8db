import { formatProblem } from '../../../core/source';
import { formatPath } from '../../../core/values';
import { didYouMean } from '../../../core/wording';
import { checkConfig, FINDING_IDS, type Finding } from '../../check';
import { UsageError, type Flags } from '../call';
import { effectiveOf, forEachConfig, type Command } from '../command';
import { paint } from '../output';

function count(findings: readonly Finding[], severity: Finding['severity']): string {
  const { length } = findings.filter((finding) => finding.severity === severity);
  return `${length} ${severity}${length === 1 ? '' : 's'}`;
}

function describe(finding: Finding): string {
  const text = formatProblem(`${finding.message} ${paint('dim', `[${finding.id}]`)}`, finding);
  return `${paint(finding.severity === 'error' ? 'red' : 'yellow', finding.severity)}: ${text}\n`;
}

export function ignoredIds({ ignore = [] }: Flags): string[] {
  const ids = ignore.flatMap((each) => each.split(','));
  const known = FINDING_IDS;
  const unknown = ids.find((id) => !known.includes(id));
  if (unknown)
    throw new UsageError(
      `There is no finding called ${unknown}.`,
      didYouMean(unknown, known) ?? `The ids are ${known.join(', ')}.`,
    );
  return ids;
}

export const check: Command = {
  words: [],
  flags: ['ignore', 'strict'],
  summary: 'schema errors, missing loaders and likely mistakes',
  answer: (all, _words, flags) =>
    forEachConfig(all, (loaded) => {
      const subject = effectiveOf(loaded, flags);
      const { findings, notes } = checkConfig(subject, ignoredIds(flags));
      const none = notes.length > 0 ? 'No problems found in what could be checked.' : 'No problems found.';
      const summary = findings.length > 0 ? `${count(findings, 'error')}, ${count(findings, 'warning')}.` : none;
      return {
        lines: () => [...findings.map(describe), summary],
        json: () =>
          findings.map(({ id, severity, message, path, source, hint }) => ({
            id,
            severity,
            message,
            path: formatPath(path),
            source,
            hint,
          })),
        failed: findings.some(({ severity }) => flags.strict || severity === 'error'),
        notes,
        asides: subject.asides,
      };
    }),
};
