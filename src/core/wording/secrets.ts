// The one place that masks secrets. Until it has been told of some, it changes nothing.
import { isObject } from '../values';
import { TextSet, type Occurrence } from './text-set';

const MASK = '***';
/** A secret of this length is masked wherever it occurs. A shorter one could be a part of any other text. */
export const LONG_SECRET = 8;

/** Each secret, with the name of the variable or option that held it. */
let names = new Map<string, string>();
/** The ways in which the secrets may stand in a text. */
let spellings = new TextSet();
let shortOnes = new TextSet();

function spellingsOf(secret: string): string[] {
  const escaped = (text: string): string => JSON.stringify(text).slice(1, -1);
  const inSingleQuotes = (text: string): string => escaped(text).replaceAll('\\"', '"').replaceAll("'", "\\'");
  const lines = secret.split(/\r?\n/).map((line) => line.trim());
  const plain = [secret, ...lines.filter((line) => line.length >= LONG_SECRET)];
  const asCode = plain.flatMap((text) => [text, escaped(text), text.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&')]);
  const inUrl = encodeURIComponent(secret.replace(/\p{Cs}/gu, ''));
  return [...asCode.flatMap((text) => [text, escaped(text), inSingleQuotes(text)]), inUrl];
}

export function addSecret(secret: string, name: string): void {
  if (names.has(secret)) return;
  names.set(secret, name);
  const set = secret.length < LONG_SECRET ? shortOnes : spellings;
  for (const spelling of new Set(spellingsOf(secret))) if (spelling) set.add(spelling, name);
}

/** Runs `work` with the secrets that are known, or with none. What it learns is forgotten afterwards. */
export function withOwnSecrets<T>(keepsKnown: boolean, work: () => T): T {
  const outer = { names, spellings, shortOnes };
  [names, spellings, shortOnes] = [new Map(), new TextSet(), new TextSet()];
  try {
    for (const [secret, name] of keepsKnown ? outer.names : []) addSecret(secret, name);
    return work();
  } finally {
    ({ names, spellings, shortOnes } = outer);
  }
}

export function knownSecrets(): [secret: string, name: string][] {
  return [...names];
}

/** A short word or number, which a config may well have for another reason. */
export function isCommon(secret: string): boolean {
  return secret.length < LONG_SECRET && /^([a-z.-]+|\d+|.{1,3})$/i.test(secret);
}

/** A short secret is masked where it is a word of its own. A common one has to be a whole value, or follow its name. */
function isInItsPlace(text: string, { start, end, name }: Occurrence, isKey: boolean): boolean {
  const [before, after] = [text.slice(Math.max(0, start - 100), start), text.slice(end, end + 10)];
  if (/[a-z\d]$/i.test(before) || /^[a-z\d]/i.test(after)) return false;
  if (!isCommon(text.slice(start, end))) return true;
  if (!before && !after) return !isKey;
  const isQuoted = /['"`]$/.test(before) && /^\\*['"`](?!:)/.test(after);
  const label = /([\w$-]+)['"\]]* ?[:=] ?$/.exec(before)?.[1];
  return (
    isQuoted || (label !== undefined && label === name.split('.').at(-1)) || (before.endsWith('//') && after[0] === '@')
  );
}

/** `isKey` is set for the name of a field. */
export function mask(text: string, isKey = false): string {
  if (names.size === 0) return text;
  const spans: { start: number; end: number }[] = [
    ...spellings.occurrencesIn(text),
    ...shortOnes.occurrencesIn(text).filter((each) => isInItsPlace(text, each, isKey)),
  ];
  // Text that was cut short has a `…` there, and may end or start in the middle of a secret.
  for (const { index } of text.matchAll(/…/g)) {
    const [before, after] = spellings.aroundCut(text, index);
    if (before > 0) spans.push({ start: index - before, end: index });
    if (after > 0) spans.push({ start: index + 1, end: index + 1 + after });
  }
  let [masked, done] = ['', 0];
  for (const { start, end } of spans.sort((a, b) => a.start - b.start)) {
    if (start >= done) masked += text.slice(done, start) + MASK;
    done = Math.max(done, end);
  }
  return masked + text.slice(done);
}

/** A copy of JSON data with `change` applied to its texts and keys, and to any number that it would change. */
export function mapTexts(json: unknown, change: (text: string, isKey?: boolean) => string): unknown {
  if (typeof json === 'string') return change(json);
  // A number in JSON may be a line or a position, so it is judged as a key is.
  if (typeof json === 'number') return change(String(json), true) === String(json) ? json : change(String(json));
  if (Array.isArray(json)) return json.map((item) => mapTexts(item, change));
  if (!isObject(json)) return json;
  return Object.fromEntries(Object.entries(json).map(([key, part]) => [change(key, true), mapTexts(part, change)]));
}
