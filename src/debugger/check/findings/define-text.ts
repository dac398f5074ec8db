import { parse } from 'acorn';
import { show } from '../../../core/wording';
import type { Check } from '../finding';
import { definitionsOf } from '../known-plugins';

/** Names that a variable of the environment may really stand for. */
const CODE =
  /^(undefined|null|true|false|NaN|Infinity|\d[\d.]*$|window|self|global|globalThis|process|document|location|navigator|import|__\w+)\b/;

function isCode(code: string): boolean {
  try {
    parse(`(${code}\n)`, {
      ecmaVersion: 'latest',
      allowAwaitOutsideFunction: true,
      allowImportExportEverywhere: true,
    });
    return true;
  } catch {
    return false;
  }
}

/** A variable of the environment is text, so a bare word for one is suspect, though it is code too. */
function isBareWord(name: string, code: string): boolean {
  return name.startsWith('process.env.') && /^[\w.-]+$/.test(code) && !CODE.test(code) && Number.isNaN(Number(code));
}

function whyUnsafe(code: string): string {
  return isCode(code)
    ? `If the page has a global for ${show(code, 50)}, the app gets that name in place of its value.`
    : 'It may be code with a mistake in it, which would then become text.';
}

export const defineText: Check = {
  id: 'define-text',
  summary: 'A value of DefinePlugin is plainly text and not code, such as a URL.',
  *find(survey) {
    for (const { name, code, path } of definitionsOf(survey)) {
      if (typeof code !== 'string' || code === '' || (isCode(code) && !isBareWord(name, code))) continue;
      yield {
        severity: 'warning',
        message: `${name} is defined as ${show(code, 50)}, which goes into the bundle as code, without quotes.`,
        path,
        fix: survey.setting(path, JSON.stringify(code)),
        unsafe: whyUnsafe(code),
        hint: `For text, write JSON.stringify(${show(code, 50)}).`,
      };
    }
  },
};
