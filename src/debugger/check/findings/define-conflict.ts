import { isInstance } from '../../../core/values';
import { show } from '../../../core/wording';
import type { Check } from '../finding';
import { codeText, definitionsOf } from '../known-plugins';

export const defineConflict: Check = {
  id: 'define-conflict',
  summary: 'One name is defined with two values.',
  *find(survey) {
    const all = definitionsOf(survey).filter(({ code }) => !isInstance(code));
    const firsts = new Map(all.toReversed().map((each) => [each.name, each]));
    for (const { name, code, path } of all) {
      const first = firsts.get(name)!;
      if (codeText(first.code) === codeText(code)) continue;
      yield {
        severity: 'warning',
        message: `${name} is defined as ${show(code, 40)}, but as ${show(first.code, 40)} before that, and the first wins.`,
        path,
        choices: [`Keep ${show(first.code, 40)}.`, `Keep ${show(code, 40)}.`],
        also: ['first at', first.path],
        hint: survey.advice(`To override it, write define(${show(name)}, ...).`, 'Define it once.'),
      };
    }
  },
};
