import { formatFile } from '../../core/lines';
import { lineOf, type Mention, type Source } from '../../core/source';
import { dig, equal, messageOf, SpecError, type Path } from '../../core/values';
import { loaderName } from '../../webpack/rules';
import { heldBack, strays, Stuck, type Effective } from '../compiler';
import { makeGraph, type Graph } from '../imports';
import { Build, type BuildCheck } from './build';
import type { Check, Finding, Found } from './finding';
import { anchoredName } from './findings/anchored-name';
import { buildProblem } from './findings/build-problem';
import { conditionThrows } from './findings/condition-throws';
import { defineConflict } from './findings/define-conflict';
import { defineText } from './findings/define-text';
import { droppedConfig } from './findings/dropped-config';
import { droppedImport } from './findings/dropped-import';
import { duplicatePackage } from './findings/duplicate-package';
import { hiddenBranch } from './findings/hidden-branch';
import { inlineLoaderChain } from './findings/inline-loader-chain';
import { invalidOptions } from './findings/invalid-options';
import { loaderBesideUse } from './findings/loader-beside-use';
import { loaderFailed } from './findings/loader-failed';
import { loaderOrder } from './findings/loader-order';
import { mergedTwice } from './findings/merged-twice';
import { missingEntry } from './findings/missing-entry';
import { missingExtensions } from './findings/missing-extensions';
import { missingFolder } from './findings/missing-folder';
import { missingPlugin } from './findings/missing-plugin';
import { negationsTakeAll } from './findings/negations-take-all';
import { nodeEnvConflict } from './findings/node-env-conflict';
import { nodeEnvUnset } from './findings/node-env-unset';
import { oldOption } from './findings/old-option';
import { pluginFailed } from './findings/plugin-failed';
import { refusedRule } from './findings/refused-rule';
import { relativePublicPath } from './findings/relative-public-path';
import { repeatedBabelItem } from './findings/repeated-babel-item';
import { repeatedLoader } from './findings/repeated-loader';
import { retiredPlugin } from './findings/retired-plugin';
import { ruleTakesNothing } from './findings/rule-takes-nothing';
import { sameJob } from './findings/same-job';
import { sameOutput } from './findings/same-output';
import { schema } from './findings/schema';
import { secretInBundle } from './findings/secret-in-bundle';
import { silentOverride } from './findings/silent-override';
import { sourceMapInBundle } from './findings/source-map-in-bundle';
import { textForRegexp } from './findings/text-for-regexp';
import { undefinedDefine } from './findings/undefined-define';
import { unminified } from './findings/unminified';
import { unparsedFile } from './findings/unparsed-file';
import { unresolvedImport } from './findings/unresolved-import';
import { unresolvedLoader } from './findings/unresolved-loader';
import { Survey } from './survey';

/** A later check may pass over what an earlier one has found. */
const CHECKS: readonly Check[] = [
  ...[mergedTwice, retiredPlugin, schema, loaderBesideUse, inlineLoaderChain, refusedRule, unresolvedLoader],
  ...[loaderOrder, missingPlugin, invalidOptions, pluginFailed, repeatedBabelItem, sameJob, repeatedLoader],
  ...[textForRegexp, anchoredName, negationsTakeAll, ruleTakesNothing, hiddenBranch, conditionThrows],
  ...[unminified, defineText, defineConflict, nodeEnvConflict, sameOutput, silentOverride, missingExtensions],
  ...[missingEntry, missingFolder, undefinedDefine, secretInBundle, sourceMapInBundle, relativePublicPath],
  ...[oldOption, droppedConfig, nodeEnvUnset],
];

const BUILD_CHECKS: readonly BuildCheck[] = [
  unresolvedImport,
  unparsedFile,
  loaderFailed,
  duplicatePackage,
  droppedImport,
  buildProblem,
];

export const FINDING_IDS = [...CHECKS, ...BUILD_CHECKS].map(({ id }) => id);

/** The findings that an option of an older webpack may give. */
const CURED_BY_UPGRADE = ['schema', 'inline-loader-chain', 'refused-rule', 'unresolved-loader'];

/** What follows from a config that holds everything twice. */
const OF_DOUBLES = ['loader-order', 'same-job', 'repeated-loader', 'hidden-branch', 'same-output'];

/** One mistake in a loop can be made thousands of times. */
const MOST_OF_A_KIND = 20;

/** The findings for one config, errors first, and notes on what could not be looked at. */
export class Checked {
  readonly survey: Survey;
  readonly findings: Finding[] = [];
  graph: Graph | undefined;

  constructor(
    subject: Effective,
    readonly ignored: readonly string[],
    withNodeEnv?: readonly string[],
  ) {
    this.survey = new Survey(subject, withNodeEnv);
  }

  get notes(): string[] {
    return [...this.survey.notes];
  }

  private lineAt(at: Path | Source | undefined): Source | undefined {
    return Array.isArray(at) ? lineOf(this.survey.blame.originOf(at)) : (at as Source | undefined);
  }

  add(id: string, all: Iterable<Found>): void {
    const { survey, findings } = this;
    const seen = new Set<string>();
    const valueOf = ({ path }: Pick<Found, 'path'>): unknown => dig(survey.config, path);
    const isCopy = (found: Found): boolean =>
      !found.key &&
      survey.isFromPlugin(found.path) &&
      findings.some((each) => each.id === id && equal(valueOf(each), valueOf(found)));
    for (const found of all) {
      const key = found.key ?? JSON.stringify([found.path, found.also?.[1]]);
      if (seen.has(key) || isCopy(found)) continue;
      if (seen.add(key).size > MOST_OF_A_KIND) {
        if (!this.ignored.includes(id)) survey.notes.add(`Only the first ${MOST_OF_A_KIND} of ${id} are shown.`);
        break;
      }
      survey.found.push(found);
      if (this.ignored.includes(id)) continue;
      const also: Mention[] = found.also ? [[found.also[0], this.lineAt(found.also[1])]] : [];
      const old = CURED_BY_UPGRADE.includes(id) ? survey.oldOptionAt(found.path) : undefined;
      const cure = old && {
        fix: old.fix,
        choices: old.choices,
        hint: old.fix && id === 'unresolved-loader' ? undefined : found.hint,
      };
      const needsBuild = BUILD_CHECKS.some((check) => check.id === id);
      findings.push({
        ...found,
        ...cure,
        id,
        key,
        needsBuild,
        also,
        source: this.lineAt('source' in found ? found.source : found.path),
      });
    }
    findings.sort((a, b) => a.severity.localeCompare(b.severity));
  }
}

export function checkConfig(subject: Effective, ignored: readonly string[], withNodeEnv?: readonly string[]): Checked {
  const checked = new Checked(subject, ignored, withNodeEnv);
  const { survey, findings } = checked;
  for (const { id, find } of CHECKS)
    if (!OF_DOUBLES.includes(id) || !findings.some((each) => each.id === 'merged-twice')) checked.add(id, find(survey));
  if (subject.refusal !== undefined && !survey.found.some(({ severity }) => severity === 'error'))
    survey.notes.add(`${subject.project.bundler} says: ${subject.refusal}`);
  return checked;
}

/** A build that does not get as far as its graph is a finding too. */
function failureOf({ survey }: Checked, thrown: unknown): [id: string, Found] {
  const [name] = thrown instanceof Stuck ? thrown.files.slice(-1) : [];
  const crash = strays.at(-1);
  if (!name)
    return [
      'build-problem',
      { severity: 'error', message: `The build stops: ${messageOf(crash ?? thrown)}`, path: [], source: undefined },
    ];
  const [first, ...others] = survey.loadersFor(name);
  const who = [first, ...others].map((each) => loaderName(each?.loader)).join(' or ');
  const message = crash
    ? `${who} crashes on ${formatFile(name)}: ${messageOf(crash)}`
    : `${who} never returns for ${formatFile(name)}.`;
  return ['loader-failed', { severity: 'error', message, path: first?.path ?? [] }];
}

/** Adds what only the module graph shows. */
export async function checkBuild(checked: Checked): Promise<Checked> {
  const { survey } = checked;
  const { given, refusal } = survey.subject;
  if (refusal !== undefined && survey.found.some(({ severity }) => severity === 'error')) {
    survey.notes.add('The imports were not looked at: that needs a config which the bundler takes.');
    return checked;
  }
  try {
    checked.graph = await makeGraph(given);
  } catch (thrown) {
    if (thrown instanceof SpecError) throw thrown;
    const [id, found] = failureOf(checked, thrown);
    checked.add(id, [found]);
    return checked;
  }
  const build = new Build(checked.graph);
  for (const { id, find } of BUILD_CHECKS) checked.add(id, await find(survey, build));
  for (const finding of checked.findings) if (build.confirmed.has(finding.subject!)) finding.severity = 'error';
  if (heldBack.includes('use the network'))
    survey.notes.add('Something in the build tried to use the network. That was held back.');
  return checked;
}
