import { existsSync } from 'node:fs';
import { join } from 'node:path';
import {
  formatPath,
  isFunction,
  messageOf,
  type AnyFunction,
  type Constructor,
  type Fields,
} from '../../../core/values';
import { installedWebpack } from '../../../webpack/project';
import { conditionsOf } from '../../../webpack/rules';
import type { Check } from '../finding';

/** webpack's own rule compiler, for the keys that it can refuse: conditions and loaders. */
function ruleCompiler(folder: string, conditions: readonly string[]): { compile(rules: Fields[]): unknown } {
  const make = (name: string, ...args: unknown[]): object =>
    new (require(join(folder, 'lib', 'rules', name)) as Constructor)(...args);
  const kinds: Fields = { glob: 'Glob', descriptionData: 'Object', with: 'Object', assert: 'Object' };
  const matchers = conditions.map((name) => make(`${kinds[name] ?? 'Basic'}MatcherRulePlugin`, name));
  return make('RuleSetCompiler', [...matchers, make('UseEffectRulePlugin')]) as ReturnType<typeof ruleCompiler>;
}

export const refusedRule: Check = {
  id: 'refused-rule',
  summary: "webpack's rule compiler refuses a rule.",
  rewords: true,
  *find(survey) {
    const { rules, project } = survey;
    const folder = installedWebpack(project)?.dir;
    if (rules.length === 0 || !folder || !existsSync(join(folder, 'lib', 'rules'))) return;
    const known = rules.filter(({ path }) => !survey.hasError(path));
    const compiler = ruleCompiler(folder, [...new Set(known.flatMap(({ rule }) => conditionsOf(rule)))]);
    for (const { rule, path } of known) {
      const keys = [...conditionsOf(rule), 'use', 'loader', 'options', 'enforce'];
      try {
        compiler.compile([
          Object.fromEntries(keys.filter((key) => rule[key] !== undefined).map((key) => [key, rule[key]])),
        ]);
      } catch (thrown) {
        const reason = messageOf(thrown)
          .replace('Compiling RuleSet failed: ', '')
          .replace('ruleSet[0]', formatPath(path));
        // A condition that throws, or that a saved log lacks, is reported by another finding.
        if (
          !Object.values(rule)
            .flat()
            .some((each) => isFunction(each) && throws(each))
        )
          yield { severity: 'error', message: `webpack refuses this rule: ${reason}`, path };
      }
    }
  },
};

function throws(condition: AnyFunction): boolean {
  try {
    condition('');
    return false;
  } catch {
    return true;
  }
}
