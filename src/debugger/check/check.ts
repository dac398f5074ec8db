import { lineOf, type Mention, type Source } from '../../core/source';
import { dig, equal, type Path } from '../../core/values';
import type { Effective } from '../compiler';
import type { Check, Finding, Found } from './finding';
import { anchoredName } from './findings/anchored-name';
import { conditionThrows } from './findings/condition-throws';
import { defineConflict } from './findings/define-conflict';
import { defineText } from './findings/define-text';
import { hiddenBranch } from './findings/hidden-branch';
import { inlineLoaderChain } from './findings/inline-loader-chain';
import { invalidOptions } from './findings/invalid-options';
import { loaderBesideUse } from './findings/loader-beside-use';
import { loaderOrder } from './findings/loader-order';
import { mergedTwice } from './findings/merged-twice';
import { missingExtensions } from './findings/missing-extensions';
import { missingPlugin } from './findings/missing-plugin';
import { negationsTakeAll } from './findings/negations-take-all';
import { nodeEnvConflict } from './findings/node-env-conflict';
import { pluginFailed } from './findings/plugin-failed';
import { refusedRule } from './findings/refused-rule';
import { repeatedBabelItem } from './findings/repeated-babel-item';
import { repeatedLoader } from './findings/repeated-loader';
import { ruleTakesNothing } from './findings/rule-takes-nothing';
import { sameJob } from './findings/same-job';
import { sameOutput } from './findings/same-output';
import { schema } from './findings/schema';
import { silentOverride } from './findings/silent-override';
import { textForRegexp } from './findings/text-for-regexp';
import { unminified } from './findings/unminified';
import { unresolvedLoader } from './findings/unresolved-loader';
import { Survey } from './survey';

/** A later check may pass over what an earlier one has found. */
const CHECKS: readonly Check[] = [
  ...[mergedTwice, schema, loaderBesideUse, inlineLoaderChain, refusedRule, unresolvedLoader],
  ...[loaderOrder, missingPlugin, invalidOptions, pluginFailed, repeatedBabelItem, sameJob, repeatedLoader],
  ...[textForRegexp, anchoredName, negationsTakeAll, ruleTakesNothing, hiddenBranch, conditionThrows],
  ...[unminified, defineText, defineConflict, nodeEnvConflict, sameOutput, silentOverride, missingExtensions],
];

export const FINDING_IDS = CHECKS.map(({ id }) => id);

/** What follows from a config that holds everything twice. */
const OF_DOUBLES = ['loader-order', 'same-job', 'repeated-loader', 'hidden-branch', 'same-output'];

/** One mistake in a loop can be made thousands of times. */
const MOST_OF_A_KIND = 20;

/** The findings, errors first, and notes on what could not be looked at. */
export function checkConfig(subject: Effective, ignored: readonly string[]): { findings: Finding[]; notes: string[] } {
  const survey = new Survey(subject);
  const lineAt = (at: Path | Source | undefined): Source | undefined =>
    Array.isArray(at) ? lineOf(survey.blame.originOf(at)) : (at as Source | undefined);
  const findings: Finding[] = [];
  for (const { id, find } of CHECKS) {
    if (OF_DOUBLES.includes(id) && findings.some((each) => each.id === 'merged-twice')) continue;
    const seen = new Set<string>();
    const valueOf = ({ path }: Pick<Found, 'path'>): unknown => dig(survey.config, path);
    const isCopy = (found: Found): boolean =>
      survey.isFromPlugin(found.path) &&
      findings.some((each) => each.id === id && equal(valueOf(each), valueOf(found)));
    for (const found of find(survey)) {
      const key = JSON.stringify([found.path, found.also?.[1]]);
      if (seen.has(key) || isCopy(found)) continue;
      if (seen.add(key).size > MOST_OF_A_KIND) {
        if (!ignored.includes(id)) survey.notes.add(`Only the first ${MOST_OF_A_KIND} of ${id} are shown.`);
        break;
      }
      survey.found.push(found);
      if (ignored.includes(id)) continue;
      const also: Mention[] = found.also ? [[found.also[0], lineAt(found.also[1])]] : [];
      findings.push({ ...found, id, also, source: lineAt('source' in found ? found.source : found.path) });
    }
  }
  if (subject.refusal !== undefined && !survey.found.some(({ severity }) => severity === 'error'))
    survey.notes.add(`${subject.project.bundler} says: ${subject.refusal}`);
  return { findings: findings.sort((a, b) => a.severity.localeCompare(b.severity)), notes: [...survey.notes] };
}
