import { sourceOf } from '../../../core/source';
import { dig, equal, toList, type Fields } from '../../../core/values';
import { hookedConfigs } from '../../trace';
import type { Check } from '../finding';

function rulesOf(config: Fields): readonly unknown[] {
  return toList(dig(config, ['module', 'rules']) ?? []).filter(Boolean);
}

/** Docusaurus and Vue CLI merge what their function returns into the config, and a hook returns that very config. */
export const mergedTwice: Check = {
  id: 'merged-twice',
  summary: "A hook's config was merged into itself, so every rule appears twice.",
  *find({ subject }) {
    const all = rulesOf(subject.given.config);
    for (const { config, site } of hookedConfigs) {
      const rules = rulesOf(config);
      const standsTwice = (rule: unknown): boolean =>
        all.filter((each) => equal(each, rule)).length > rules.filter((each) => equal(each, rule)).length;
      if (rules.length === 0 || all.length < rules.length * 2 || !rules.every(standsTwice)) continue;
      yield {
        severity: 'warning',
        message:
          'Every rule appears twice: this hook returns the whole config, and that was merged into the config again.',
        path: ['module', 'rules'],
        source: sourceOf(site),
        hint: 'The hook changes the config in place, so return nothing: (config) => { change(config) }',
      };
    }
  },
};
