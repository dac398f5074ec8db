import { formatProblem } from '../../../core/source';
import { andThen, formatPath } from '../../../core/values';
import { didYouMean } from '../../../core/wording';
import { checkBuild, checkConfig, FINDING_IDS, type Checked, type Finding } from '../../check';
import { UsageError, type Flags } from '../call';
import { effectiveOf, forEachConfig, type Answer, type Command } from '../command';
import type { Loaded } from '../configs/loaded';
import { paint } from '../output';
import type { Question } from '../question';

function count(findings: readonly Finding[], severity: Finding['severity']): string {
  const { length } = findings.filter((finding) => finding.severity === severity);
  return `${length} ${severity}${length === 1 ? '' : 's'}`;
}

function describe(finding: Finding): string {
  const text = formatProblem(`${finding.message} ${paint('dim', `[${finding.id}]`)}`, finding);
  const choices = finding.choices ? ['The choices:', ...finding.choices.map((choice) => `  - ${choice}`)] : [];
  return [`${paint(finding.severity === 'error' ? 'red' : 'yellow', finding.severity)}: ${text}`, ...choices, ''].join(
    '\n',
  );
}

function ignoredIds({ ignore = [] }: Flags): string[] {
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

/** The findings for one config, with those of its imports if they are asked for. */
export function findingsOf(
  loaded: Loaded,
  index: number,
  { flags, withNodeEnv }: Question,
): Checked | Promise<Checked> {
  const checked = checkConfig(effectiveOf(loaded, flags), ignoredIds(flags), withNodeEnv?.[index]);
  return flags.build ? checkBuild(checked) : checked;
}

function answerOf({ findings, notes, survey }: Checked, flags: Flags): Answer {
  const none = notes.length > 0 ? 'No problems found in what could be checked.' : 'No problems found.';
  const summary = findings.length > 0 ? `${count(findings, 'error')}, ${count(findings, 'warning')}.` : none;
  return {
    lines: () => [...findings.map(describe), summary],
    json: () =>
      findings.map(({ id, severity, message, path, source, hint, choices }) => ({
        id,
        severity,
        message,
        path: formatPath(path),
        source,
        hint,
        choices,
      })),
    failed: findings.some(({ severity }) => flags.strict || severity === 'error'),
    notes,
    asides: [
      ...(survey.subject.asides ?? []),
      ...(flags.build || flags.json || flags.log ? [] : ['With --build, this also looks at the imports.']),
    ],
  };
}

export const check: Command = {
  words: [],
  flags: ['ignore', 'strict', 'build'],
  summary: 'schema errors, missing loaders and likely mistakes',
  compiles: ({ build }) => Boolean(build),
  checks: true,
  answer: (all, _words, flags, question) =>
    forEachConfig(all, (loaded, index) =>
      andThen(findingsOf(loaded, index, question), (checked) => answerOf(checked, flags)),
    ),
};
