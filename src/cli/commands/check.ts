import { formatPath, formatProblem } from '../../engine';
import { check as findingsOf, type Finding } from '../../inspect';
import { forEachConfig, type Command } from '../command';
import { paint } from '../output';

function count(findings: readonly Finding[], severity: Finding['severity']): string {
  const { length } = findings.filter((finding) => finding.severity === severity);
  return `${length} ${severity}${length === 1 ? '' : 's'}`;
}

function describe(finding: Finding): string {
  return `${paint(finding.severity === 'error' ? 'red' : 'yellow', finding.severity)}: ${formatProblem(finding.message, finding)}\n`;
}

export const check: Command = {
  words: [],
  summary: 'schema errors, missing loaders and likely mistakes',
  run: (_words, flags) =>
    forEachConfig(flags, (loaded) => {
      const findings = findingsOf(loaded);
      const summary =
        findings.length > 0 ? `${count(findings, 'error')}, ${count(findings, 'warning')}.` : 'No problems found.';
      return {
        lines: () => [...findings.map(describe), summary],
        json: () =>
          findings.map(({ severity, message, path, source, hint }) => ({
            severity,
            message,
            path: formatPath(path),
            source,
            hint,
          })),
        failed: findings.some(({ severity }) => severity === 'error'),
      };
    }),
};
