// The one place that masks secrets. Until the command has told it of some, it changes nothing.
import { isObject } from '../values';

const MASK = '***';
export const SHORTEST_SECRET = 8;

/** Each secret, with the name of the variable or option that held it. */
const names = new Map<string, string>();
/** The ways in which the secrets may stand in a text, longest first. */
let spellings: string[] = [];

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
  spellings = [...new Set([...spellings, ...spellingsOf(secret)])].sort((a, b) => b.length - a.length);
}

export function knownSecrets(): [secret: string, name: string][] {
  return [...names];
}

/** The names of the secrets that a text holds. */
export function secretsIn(text: string): string[] {
  const held = [...names].filter(([secret]) => spellingsOf(secret).some((spelling) => text.includes(spelling)));
  return [...new Set(held.map(([, name]) => name))];
}

/** The longest part of a secret that `fits`. One or two characters would be found by chance. */
function longestPart(fits: (spelling: string, length: number) => boolean): number {
  let longest = 0;
  for (const spelling of spellings)
    for (let length = spelling.length - 1; length > Math.max(2, longest); length--)
      if (fits(spelling, length)) longest = length;
  return longest;
}

/** Text that was cut short has a `…` there, and may end or start in the middle of a secret. */
function maskCuts(text: string): string {
  const pieces = text.split('…');
  const masked = pieces.map((piece, index) => {
    const start = index > 0 ? longestPart((secret, length) => piece.startsWith(secret.slice(-length))) : 0;
    const end =
      index < pieces.length - 1 ? longestPart((secret, length) => piece.endsWith(secret.slice(0, length))) : 0;
    return `${start ? MASK : ''}${piece.slice(start, piece.length - end)}${end ? MASK : ''}`;
  });
  return masked.join('…');
}

export function mask(text: string): string {
  if (spellings.length === 0) return text;
  const masked = spellings.reduce((rest, spelling) => rest.replaceAll(spelling, MASK), text);
  return masked.includes('…') ? maskCuts(masked) : masked;
}

/** A copy of JSON data with `change` applied to its texts and keys, and to any number that it would change. */
export function mapTexts(json: unknown, change: (text: string) => string): unknown {
  if (typeof json === 'string') return change(json);
  if (typeof json === 'number') return change(String(json)) === String(json) ? json : change(String(json));
  if (Array.isArray(json)) return json.map((item) => mapTexts(item, change));
  if (!isObject(json)) return json;
  return Object.fromEntries(Object.entries(json).map(([key, part]) => [change(key), mapTexts(part, change)]));
}
