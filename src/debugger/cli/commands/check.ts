import { formatProblem } from '../../../core/source';
import { andThen, formatPath } from '../../../core/values';
import { didYouMean } from '../../../core/wording';
import { checkBuild, checkConfig, FINDING_IDS, type Checked, type Finding } from '../../check';
import { balance, fixJson, fixLines, tallyOf, triedFixes, type Fix } from '../../fixes';
import { UsageError, type Flags } from '../call';
import { effectiveOf, forEachConfig, mapInTurn, type Answer, type Command } from '../command';
import type { Loaded } from '../configs/loaded';
import { paint } from '../output';
import type { Question } from '../question';
import type { Look, Offer } from './fix';

function count(findings: readonly Finding[], severity: Finding['severity']): string {
  const { length } = findings.filter((finding) => finding.severity === severity);
  return `${length} ${severity}${length === 1 ? '' : 's'}`;
}

function describe(finding: Finding, fix: Fix | undefined): string {
  const text = formatProblem(`${finding.message} ${paint('dim', `[${finding.id}]`)}`, finding);
  const choices = finding.choices ? ['The choices:', ...finding.choices.map((choice) => `  - ${choice}`)] : [];
  return [
    `${paint(finding.severity === 'error' ? 'red' : 'yellow', finding.severity)}: ${text}`,
    ...choices,
    ...(fix ? fixLines(fix, finding.source) : []),
    '',
  ].join('\n');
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

export interface Findings {
  checked: Checked;
  fixes: Map<Finding, Fix[]>;
}

/** The findings for one config, with those of its imports if they are asked for, and their fixes. */
export function findingsOf(
  loaded: Loaded,
  index: number,
  { flags, withNodeEnv }: Question,
): Findings | Promise<Findings> {
  const found = checkConfig(effectiveOf(loaded, flags), ignoredIds(flags), withNodeEnv?.[index]);
  return andThen(flags.build ? checkBuild(found) : found, (checked) =>
    andThen(loaded.isSaved ? new Map<Finding, Fix[]>() : triedFixes(checked), (fixes) => ({ checked, fixes })),
  );
}

/** What `--fix` needs to know of one load. */
export function lookForFixes(all: readonly Loaded[], question: Question): Look | Promise<Look> {
  const tallies = all.map(({ config }) => tallyOf(config));
  const offersOf = ({ fixes }: Findings, index: number): Offer[] =>
    [...fixes].map(([{ id, message }, tried]) => ({
      id,
      message,
      patches: tried.flatMap(({ patch, fixed }) =>
        patch ? [{ patch, intended: balance([tallyOf(fixed.config)], [tallies[index]!]) }] : [],
      ),
    }));
  return andThen(
    mapInTurn(all, (loaded, index) => findingsOf(loaded, index, question)),
    (found) => ({ tally: balance(tallies), offers: found.flatMap(offersOf) }),
  );
}

function answerOf({ checked: { findings, notes, survey }, fixes }: Findings, flags: Flags): Answer {
  const fixOf = (finding: Finding): Fix | undefined => fixes.get(finding)?.[0];
  const none = notes.length > 0 ? 'No problems found in what could be checked.' : 'No problems found.';
  const summary = findings.length > 0 ? `${count(findings, 'error')}, ${count(findings, 'warning')}.` : none;
  return {
    lines: () => [...findings.map((finding) => describe(finding, fixOf(finding))), summary],
    json: () =>
      findings.map((finding) => {
        const { id, severity, message, path, source, hint, choices } = finding;
        const fix = fixOf(finding);
        return { id, severity, message, path: formatPath(path), source, hint, choices, fix: fix && fixJson(fix) };
      }),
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
  flags: ['ignore', 'strict', 'build', 'fix'],
  summary: 'schema errors, missing loaders and likely mistakes',
  compiles: ({ build }) => Boolean(build),
  checks: true,
  answer: (all, _words, flags, question) =>
    forEachConfig(all, (loaded, index) =>
      andThen(findingsOf(loaded, index, question), (checked) => answerOf(checked, flags)),
    ),
};
