// The one place that masks secrets. Until it has been told of some, it changes nothing.
import { isObject } from '../values';
import { TextSet } from './text-set';

const MASK = '***';
export const SHORTEST_SECRET = 8;

/** Each secret, with the name of the variable or option that held it. */
let names = new Map<string, string>();
/** The ways in which the secrets may stand in a text. */
let spellings = new TextSet();

function spellingsOf(secret: string): string[] {
  const escaped = (text: string): string => JSON.stringify(text).slice(1, -1);
  const inSingleQuotes = (text: string): string => escaped(text).replaceAll('\\"', '"').replaceAll("'", "\\'");
  const lines = secret.split(/\r?\n/).map((line) => line.trim());
  const plain = [secret, ...lines.filter((line) => line.length >= SHORTEST_SECRET)];
  const asCode = plain.flatMap((text) => [text, escaped(text), text.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&')]);
  const inUrl = encodeURIComponent(secret.replace(/\p{Cs}/gu, ''));
  return [...asCode.flatMap((text) => [text, escaped(text), inSingleQuotes(text)]), inUrl];
}

export function addSecret(secret: string, name: string): void {
  if (names.has(secret)) return;
  names.set(secret, name);
  for (const spelling of new Set(spellingsOf(secret))) if (spelling) spellings.add(spelling, name);
}

/** Runs `work` with the secrets that are known, or with none. What it learns is forgotten afterwards. */
export function withOwnSecrets<T>(keepsKnown: boolean, work: () => T): T {
  const outer = { names, spellings };
  [names, spellings] = [new Map(), new TextSet()];
  try {
    for (const [secret, name] of keepsKnown ? outer.names : []) addSecret(secret, name);
    return work();
  } finally {
    ({ names, spellings } = outer);
  }
}

export function knownSecrets(): [secret: string, name: string][] {
  return [...names];
}

export function mask(text: string): string {
  if (names.size === 0) return text;
  const spans: { start: number; end: number }[] = spellings.occurrencesIn(text);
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
export function mapTexts(json: unknown, change: (text: string) => string): unknown {
  if (typeof json === 'string') return change(json);
  if (typeof json === 'number') return change(String(json)) === String(json) ? json : change(String(json));
  if (Array.isArray(json)) return json.map((item) => mapTexts(item, change));
  if (!isObject(json)) return json;
  return Object.fromEntries(Object.entries(json).map(([key, part]) => [change(key), mapTexts(part, change)]));
}
