import { parse } from 'acorn';
import { show } from '../../../core/wording';
import type { Check } from '../finding';
import { definitionsOf } from '../known-plugins';

/** Names that a variable of the environment may really stand for. */
const CODE =
  /^(undefined|null|true|false|NaN|Infinity|\d[\d.]*$|window|self|global|globalThis|process|document|location|navigator|import|__\w+)\b/;

function isText(name: string, code: string): boolean {
  if (name.startsWith('process.env.') && /^[\w.-]+$/.test(code) && !CODE.test(code) && Number.isNaN(Number(code)))
    return true;
  try {
    parse(`(${code}\n)`, {
      ecmaVersion: 'latest',
      allowAwaitOutsideFunction: true,
      allowImportExportEverywhere: true,
    });
    return false;
  } catch {
    return true;
  }
}

export const defineText: Check = {
  id: 'define-text',
  *find(survey) {
    for (const { name, code, path } of definitionsOf(survey)) {
      if (typeof code !== 'string' || code === '' || !isText(name, code)) continue;
      yield {
        severity: 'warning',
        message: `${name} is defined as ${show(code, 50)}, which goes into the bundle as code, without quotes.`,
        path,
        fix: survey.setting(path, JSON.stringify(code)),
        hint: `For text, write JSON.stringify(${show(code, 50)}).`,
      };
    }
  },
};
