import { existsSync } from 'node:fs';
import { isAbsolute } from 'node:path';
import type { Entry } from '../../core/log';
import { visibleParts } from '../../core/saved';
import { argumentsOf, isObject } from '../../core/values';
import { addSecret, mapTexts, mask, SHORTEST_SECRET } from '../../core/wording';

const SECRET_WORD =
  /(token|secret|passw(or)?d|passphrase|credential)s?$|(api|access|private|secret)key$|^(key|pass|auth|authorization|dsn)$/;
/** A name that ends so tells where a secret is, or of what kind. */
const ABOUT_A_SECRET = /^(file|path|dir|sock|name|type|length|loader|plugin)$/;
/** Under these names, all that an object holds is secret. */
const HOLDS_SECRETS = /^(secrets|credentials?|tokens|passwords|auth)$/i;

const PASSWORD_IN_URL = /:\/\/[^\s/:@]*:([^\s/@]+)@/g;
const ASSIGNED_TEXT =
  /(?<![\w$.-])([\w$.-]+)['"]?\]? *(?:[:=]|\|\||\?\?|(?<=['"]),) *(?:JSON\.stringify\()?(['"`])((?:\\.|(?!\2)[^\n\\…])+)/g;

/** An instance may hold a whole compiler. */
const MOST_PARTS_IN_INSTANCES = 100_000;

let isShown = false;

export function showSecrets(): void {
  isShown = true;
}

function hasSecretName(name: string): boolean {
  const words = name.match(/[A-Z]+(?![a-z])|[A-Z]?[a-z]+/g)?.map((word) => word.toLowerCase()) ?? [];
  return words.some((word) => SECRET_WORD.test(word)) && !ABOUT_A_SECRET.test(words.at(-1)!);
}

/** An alias called `auth` holds a path, a `cacheKey` may hold the mode, and a plugin's `key` its own name. */
export function isSecret(name: string, value: string): boolean {
  if (value.length < SHORTEST_SECRET || !hasSecretName(name)) return false;
  const isPath =
    /^\.\.?[\\/]/.test(value) || value.startsWith(process.cwd()) || (isAbsolute(value) && existsSync(value));
  return !isPath && !/^(development|production|undefined|[A-Z][A-Za-z]+Plugin(_\d+)?)$/.test(value);
}

/** A definition holds its text as code, and a header may have a word before it. */
export function textOfCode(text: string): string {
  try {
    return /^".*"$/s.test(text) ? String(JSON.parse(text)) : text.replace(/^'(.*)'$|^(?:Bearer|Basic) (.*)/s, '$1$2');
  } catch {
    return text;
  }
}

function learn(name: string, text: string): void {
  if (isShown || text.length < SHORTEST_SECRET) return;
  if (isSecret(name, textOfCode(text))) addSecret(textOfCode(text), name);
  for (const [, password] of text.includes('@') ? text.matchAll(PASSWORD_IN_URL) : [])
    if (password!.length >= SHORTEST_SECRET) addSecret(password!, name);
}

/** Source lines, queries and JSON text name their secrets too. */
function learnFromText(text: string): string {
  if (text.length < SHORTEST_SECRET) return text;
  for (const [, name, , value] of text.matchAll(ASSIGNED_TEXT)) if (!value!.includes('${')) learn(name!, value!);
  for (const [, name, value] of text.matchAll(/[?&]([\w-]+)=([^&\s'"`…]+)/g)) learn(name!, value!);
  return text;
}

export function learnSecrets(secrets: readonly [secret: string, name: string][] = []): void {
  if (!isShown) for (const [secret, name] of secrets) addSecret(secret, name);
}

export function learnFromEnvironment(): void {
  for (const [name, value = ''] of Object.entries(process.env)) learn(name, value);
}

/** Looks at every value that a log ever held, also inside plugins, and also if it was overridden or deleted. */
export function learnFromLog(log: readonly Entry[]): void {
  const seen = new Set<unknown>();
  let budget = MOST_PARTS_IN_INSTANCES;
  const queue: [value: unknown, name: string, inInstance: boolean][] = [];
  const add = ({ spec, children = [] }: Entry): void => {
    queue.push([spec, '', false]);
    children.forEach(add);
  };
  log.forEach(add);
  for (const [value, name, inInstance] of queue) {
    if (typeof value === 'string') learn(name, learnFromText(value));
    if (!isObject(value) || (seen.has(value) && !HOLDS_SECRETS.test(name)) || (inInstance && budget-- < 0)) continue;
    const isAgain = seen.has(value);
    seen.add(value);
    const isInside = inInstance || !(Array.isArray(value) || value.constructor === Object);
    if (argumentsOf(value) && !isAgain) queue.push([argumentsOf(value), '', false]);
    // The block of an edit has the option's name in its path.
    const edited = Array.isArray(value.path) && 'scope' in value ? String(value.path.at(-1)) : undefined;
    for (const [key, part] of Buffer.isBuffer(value) ? [] : visibleParts(value)) {
      const keepsName =
        Array.isArray(value) || /^\$/.test(String(key)) || (HOLDS_SECRETS.test(name) && !isObject(part));
      if (!isAgain || !isObject(part))
        queue.push([part, keepsName ? name : key === 'value' && edited ? edited : String(key), isInside]);
    }
  }
}

export function masked(text: string): string {
  learnFromEnvironment();
  return mask(learnFromText(text));
}

export function maskedJson<T>(json: T): T {
  return mapTexts(mapTexts(json, learnFromText), mask) as T;
}
