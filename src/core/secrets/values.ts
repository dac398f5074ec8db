// What a value says about itself.
import { existsSync } from 'node:fs';
import { wordsOf } from './names';

/** Credentials that their issuers have marked, so that they are known under any name. */
export const MARKED = new RegExp(
  `(?<![\\w-])(?:${[
    /(?:gh[pousr]|npm|hf|[sr]k_(?:live|test)|whsec|shp(?:at|ss))_[A-Za-z\d]{20,}/,
    /(?:github_pat_|glpat-|xox[abeprs]-|sk-|sntry[su]_|AIza)[\w+=-]{20,}/,
    /A[KS]IA[A-Z\d]{16}\b/,
    /SG\.[\w-]{20,}\.[\w-]{20,}/,
    /eyJ[\w-]{8,}\.eyJ[\w-]{8,}\.[\w-]{8,}/,
  ]
    .map(({ source }) => source)
    .join('|')})`,
  'g',
);

const WORDS_WITH_DIGITS =
  /i18n|l10n|a11y|e2e|k8s|oauth2|auth0|base64|utf8|sha\d{1,3}|web3|html5|(?<![a-z\d])[sv]\d(?!\d)/gi;
const FILE_NAME =
  /^[\w@~./\\[\]-]+\.([cm]?[jt]sx?|json5?|vue|svelte|s?css|less|html?|ya?ml|txt|svg|png|pem|key|crt|pfx|env)$/;
const PACKAGE = /^@[a-z\d-]*\/[a-z][\w./-]*$/;
const SETTING =
  /^(\s*|\*+|[01]|true|false|null|undefined|development|production|same-origin|include|omit|[A-Z][A-Za-z]+Plugin(_\d+)?)$/;
const CODE = /^(process\.env|import\.meta|globalThis|window)\.[\w$.]+$/;

function isGeneratedRun(run: string): boolean {
  const words = wordsOf(run);
  if (/\d/.test(run)) return run.length >= 8 && !/^[a-z]+\d{1,4}$|^\d{1,4}[a-z]+$|^\d{1,11}$/i.test(run);
  const isHex = /^[a-f]{12,}$/i.test(run);
  const isChopped = words.length > 3 && run.length / words.length < 3;
  return isHex || isChopped || words.some((word) => word.length > 24 || /[^aeiouy]{6}/.test(word));
}

/** Whether it looks machine-made, as opposed to words, numbers, colours and other things that people write. */
export function looksGenerated(value: string): boolean {
  if (/\s|^#[\da-f]{3,8}$|^[a-z-]+\(.*\)$/i.test(value)) return false;
  const runs = value.replace(WORDS_WITH_DIGITS, '-').match(/[a-z\d]+/gi) ?? [];
  // A licence key has short groups, most of which mix letters and digits.
  return runs.some(isGeneratedRun) || runs.filter((run) => /[a-z]\d|\d[a-z]/i.test(run)).length > 2;
}

/** What no name can make a secret: a switch, the mode, a plugin's name, code, and a file of the project or one that exists. */
export function isNoSecret(value: string): boolean {
  if (SETTING.test(value) || CODE.test(value)) return true;
  const root = process.cwd();
  return (root.length > 3 && value.startsWith(root)) || (/[\\/.]/.test(value) && existsSync(value));
}

/** Under a name that may mean something else, this shape is enough. */
export function looksLikePath(value: string): boolean {
  if (/^\.\.?[\\/]/.test(value) || FILE_NAME.test(value)) return true;
  return (PACKAGE.test(value) || /^\/[\w./-]*$/.test(value)) && !looksGenerated(value);
}
