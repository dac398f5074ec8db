// Finds the secrets in one value or one text, by names and by shapes. Each pattern takes linear time.
import { unescape } from 'node:querystring';
import { isCommon, LONG_SECRET } from '../wording';
import { LIKELY, NOTHING, readName, SURELY, wordsOf, type Name } from './names';
import { isNoSecret, looksGenerated, looksLikePath, MARKED } from './values';

export interface Found {
  secret: string;
  name: string;
  /** Set where it can hardly be anything else. The others are masked to be safe. */
  isSure: boolean;
}

/** `name: 'text'`, `name = ['text'`, `NAME || 'text'` and the like, up to the text. */
const ASSIGNED_TEXT =
  /(?<![\w$.-])([\w$.-]+)['"]?\]? *(?:[:=]|\|\||\?\?|(?<=['"]),) *(?:JSON\.stringify\(|Buffer\.from\(|\[ *)?(['"`])((?:\\.|(?!\2)[^\n\\…]){1,10000})/g;
/** A part of a query, a connection string or a command line. */
const PAIR = /(?<![\w$.-])([\w-]+)=([^;&?\s'"`…]+)/g;
/** A flag or a header, and the next word. Prose has this shape too, so the word has to look generated. */
const SPACED_PAIR = /(?<![\w$.-])(--[\w-]+|[A-Za-z]+-[\w-]+:) +(?=([\w+/=.~][\w+/=.~-]{7,}))/g;
/** In a connection string, a value may have spaces, and in quotes or braces a `;`. In code, the same pattern is an assignment. */
const SPACED_PASSWORD = /(?:^|;) *(password|pwd) *= *("[^"\n]{1,200}"|\{[^}\n]{1,200}\}|[^;\n]+)/gi;
/** A password reaches to the last `@`. On the web, digits before a path or a query are a port. */
export const USER_IN_URL =
  /(?<![a-z\d])([a-z\d]+):\/\/([^\s/:@'"`?#[]*)(?::(?!(?<=(?:http|ws)s?:\/\/[^\s/]*)\d+[/?#])((?:(?!:\/\/)[^\s'"`]){0,500}))?@/gi;
/** In a value that is one URL, a password may have quotes and spaces too. */
const WHOLE_URL =
  /^(?!(?:http|ws)s?:\/\/[^/]*:\d+[/?#\s])[\w+:]+:\/\/([^\s/:@[]*:)((?:(?!:\/\/|\$\{).){1,500})@[^\s@]*$/i;
/** Go's MySQL driver has no scheme: `user:password@tcp(host)/db`, or `user:password@/db`. */
const USER_IN_MYSQL =
  /(?<![\w.-])([\w.-]+:)(?!\/\/)([^\s'"`]{1,200}?)@(?:\w*\([^\s()]{0,200}\)(?!\w)|\/[\w-]+(?![\w./-]))/g;
const USER_IN_ORACLE = /jdbc:oracle:\w+:([^\s/:@]{1,200}\/)("[^"\n]{1,200}"|[^\s'"`]{1,200})@/g;
const AUTHORIZATION = /\b(?:Bearer|Basic) ([\w+/=.~-]{8,})/g;
const PRIVATE_KEY = /PRIVATE KEY-----((?:[\w\s+/=:,\\]|-(?!-)){8,20000})/g;
const WEBHOOK = /(?:hooks\.slack\.com\/services|discord(?:app)?\.com\/api\/webhooks)\/([\w/-]+)/g;
const PLACEHOLDER_WORD = /^(your|here|x+|change|me|changeme|replace|placeholder|example|dummy|todo|access|auth|api)$/;

/** A definition holds its text as code, and a header may have a word before it. */
export function textOfCode(text: string): string {
  try {
    return /^".*"$/s.test(text) ? String(JSON.parse(text)) : text.replace(/^'(.*)'$|^(?:Bearer|Basic) (.*)/s, '$1$2');
  } catch {
    return text;
  }
}

/** Judges a whole value under its name. */
function byName({ text: name, words, says }: Name, value: string): Found[] {
  if (says === NOTHING || isNoSecret(value)) return [];
  if (says === LIKELY && isCommon(value)) return [];
  if (says < LIKELY && (value.length < LONG_SECRET || looksLikePath(value))) return [];
  const last = words.at(-1) ?? '';
  const found = (isSure: boolean): Found[] => [{ secret: value, name, isSure }];
  const isGenerated = looksGenerated(value);
  if (/^[a-z+]+:\/\//.test(value))
    return says === SURELY || (isGenerated && words.includes('webhook')) ? found(false) : [];
  if (says === SURELY) {
    // `CSRF_TOKEN: 'csrf-token'` only names one, and `API_KEY: 'your-api-key'` stands in for one.
    const known = new Set(words);
    const isPlaceholder = wordsOf(value).every((word) => known.has(word) || PLACEHOLDER_WORD.test(word));
    return found(isGenerated || /\d{4}/.test(value) || !isPlaceholder);
  }
  if (says === LIKELY) return found(isGenerated);
  if (/^cookies?$/.test(last) && value.includes('=')) {
    const values = value.split(';').map((pair) => pair.slice(pair.indexOf('=') + 1).trim());
    return [...found(false), ...values.filter(looksGenerated).map((secret) => ({ secret, name, isSure: true }))];
  }
  if (last === 'auth' && /^[^\s:]+:\S+$/.test(value)) return found(true);
  if (isGenerated) return found(/^(key|auth)$/.test(last) && value.length >= 20);
  // EnvironmentPlugin has the names of variables under `keys`.
  const isVariable = /^[A-Z]+(_[A-Z]+)+$/.test(value);
  return !isVariable && /^(keys?|auth|salt)$/.test(last) && /secret|passw/i.test(value) ? found(false) : [];
}

/** A password that is too short or too common to be masked wherever it occurs is masked together with the text before it. */
function password(secret: string, before: string, name: string): Found {
  // `undefined` is what a template makes of a variable that is not set.
  const isPlaceholder = /^(password|undefined)$/i.test(secret);
  const needsContext = isPlaceholder || secret.length < LONG_SECRET;
  return { secret: needsContext ? before + secret : secret, name, isSure: !isPlaceholder };
}

function* inUrls(text: string, name: string): Generator<Found> {
  for (const [all, scheme, user = '', secret] of text.includes('@') ? text.matchAll(USER_IN_URL) : []) {
    if (all.includes('${') || all.includes('***')) continue;
    // A later `@` may be one of the path or the query, and then the password has ended at the first.
    const spellings = secret ? [secret, unescape(secret), secret.split('@')[0]!] : [];
    for (const each of new Set(spellings))
      if (each === secret || each.length >= LONG_SECRET) yield password(each, `${user}:`, name);
    const mayBeToken = looksGenerated(user) || (!secret && /^https?$/i.test(scheme!));
    if (mayBeToken && user.length >= LONG_SECRET) yield { secret: user, name, isSure: false };
  }
}

function* inDsns(text: string, name: string): Generator<Found> {
  for (const pattern of text.includes('@') ? [USER_IN_MYSQL, USER_IN_ORACLE] : [])
    for (const [all, user, secret] of text.matchAll(pattern))
      if (!all.includes('${') && !all.includes('***')) yield password(secret!, user!, name);
}

function* byShape(text: string, name: string): Generator<Found> {
  yield* inUrls(text, name);
  yield* inDsns(text, name);
  // A JSON Web Token may be made for the public, as Supabase's is.
  for (const [secret] of text.matchAll(MARKED))
    if (looksGenerated(secret)) yield { secret, name, isSure: !secret.startsWith('eyJ') };
  for (const [, body] of text.matchAll(PRIVATE_KEY))
    yield { secret: body!.replace(/\\+[rn]/g, '\n').trim(), name, isSure: true };
  for (const pattern of [AUTHORIZATION, WEBHOOK])
    for (const [, secret = ''] of text.matchAll(pattern))
      if (looksGenerated(secret)) yield { secret, name, isSure: true };
}

/** Source lines, queries and JSON text name their secrets too. `name` is for those that have no other. */
export function secretsOfText(text: string, name = 'a text'): Found[] {
  if (text.length < LONG_SECRET) return [];
  const found = [[...byShape(text, name)]];
  for (const [, key, , value = ''] of text.matchAll(ASSIGNED_TEXT))
    if (!value.includes('${')) found.push(byName(readName(key!), textOfCode(value)));
  for (const [, key = '', value = ''] of text.matchAll(PAIR))
    if (!/\$\{|^[\w$.]+\(/.test(value))
      found.push(
        byName(readName(key), value).map((each) =>
          value.length < LONG_SECRET ? password(value, `${key}=`, key) : each,
        ),
      );
  for (const [, key = '', value = ''] of text.matchAll(SPACED_PAIR))
    if (looksGenerated(value)) found.push(byName(readName(key.replace(/^--|:$/g, '')), value));
  return found.flat().filter(({ secret }) => secret !== '');
}

/** The secrets of an option or a variable: all of its value, or parts of it. */
export function secretsOf(given: Name | string, code: string): Found[] {
  const name = typeof given === 'string' ? readName(given) : given;
  if (code.length < LONG_SECRET && name.says < LIKELY) return [];
  const text = textOfCode(code);
  const passwords = [...text.matchAll(SPACED_PASSWORD)].map(([all, key, secret = '']) =>
    password(secret, all.slice(all.indexOf(key!), -secret.length), name.text),
  );
  const [, user, inUrl] = WHOLE_URL.exec(text) ?? [];
  if (inUrl && inUrl !== '***') passwords.push(password(inUrl, user!, name.text));
  return [...byName(name, text), ...passwords, ...secretsOfText(text, name.text)].filter(
    ({ secret }) => !secret.endsWith('=***'),
  );
}
