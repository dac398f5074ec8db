// Learns the secrets of the environment, of a log and of each text that is about to be shown.
import { isUtf8 } from 'node:buffer';
import type { Entry } from '../log';
import { argumentsOf, givenArgumentsOf, isObject, visibleParts } from '../values';
import { addSecret, isCommon, LONG_SECRET, mapTexts, mask, withOwnSecrets } from '../wording';
import { KEYED_BY_MODULE, nameInside, NOTHING, readName, SURELY, type Name } from './names';
import { secretsOf, secretsOfText, type Found } from './recognize';

/** An instance may hold a whole compiler. */
const MOST_PARTS_IN_INSTANCES = 100_000;
/** More bytes than this are a file's content, and no key. */
const MOST_BYTES = 100_000;
const NO_NAME = readName('');

let isShown = false;
let variables = new Map<string, string>();
const readVariables = new Set<string>();
/** The values of entries, aliases and the like. In a text, only a key such as `password` would stand before them. */
let requests = new Set<string>();

export function showSecrets(): void {
  isShown = true;
}

function learn(found: readonly Found[]): void {
  if (!isShown) for (const { secret, name } of found) addSecret(secret, name);
}

function learnFromText(text: string): string {
  learn(secretsOfText(text).filter(({ secret }) => !requests.has(secret)));
  return text;
}

/** Bytes are shown in Base64, but a config may spell them as text or in hex, and `console.log` has its own way. */
function learnFromBytes(name: Name, view: ArrayBufferView): void {
  if (view.byteLength < LONG_SECRET || view.byteLength > MOST_BYTES) return;
  const bytes = Buffer.from(view.buffer, view.byteOffset, view.byteLength);
  const text = isUtf8(bytes) ? bytes.toString() : '';
  const inText = secretsOf(name, text);
  if (name.says === NOTHING && inText.length === 0 && mask(text) === text) return;
  const logged = bytes.toString('hex', 0, 50).replace(/..(?!$)/g, '$& ');
  const spellings = [text, bytes.toString('base64'), bytes.toString('hex'), logged].filter(Boolean);
  learn([...inText, ...spellings.map((secret) => ({ secret, name: name.text, isSure: false }))]);
}

/** The name that stands beside a value, as in `['--token', value]` and `{ key: 'Authorization', value }`. */
function labelOf(parts: readonly [unknown, unknown][], index: number): string | undefined {
  const [[key, part], before] = [parts[index]!, parts[index - 1]?.[1]];
  if (key === 'value') {
    const label = parts.find(([other]) => other === 'name' || other === 'key')?.[1];
    return typeof label === 'string' ? label : undefined;
  }
  return typeof before === 'string' && !String(part).startsWith('-') ? /^--([\w-]+)$/.exec(before)?.[1] : undefined;
}

export function learnSecrets(secrets: readonly [secret: string, name: string][] = []): void {
  if (!isShown) for (const [secret, name] of secrets) addSecret(secret, name);
}

/** Notes that the config has read this variable, so that its value may stand anywhere in it. */
export function markAsRead(name: string): void {
  if (!readVariables.has(name)) variables.delete(name);
  readVariables.add(name);
}

/** A password such as `test`, or `postgres` in POSTGRES_PASSWORD, is in a config by chance, unless the config has read it. */
export function mayBeInConfig(name: string, value: string): boolean {
  return readVariables.has(name) || !(isCommon(value) || readName(name).words.includes(value));
}

export function learnFromEnvironment(): void {
  for (const [name, value = ''] of Object.entries(process.env)) {
    const isNew = variables.get(name) !== value && !/^(OLD)?PWD$/.test(name) && mayBeInConfig(name, value);
    if (isNew) learn(secretsOf(name, value));
    variables.set(name, value);
  }
}

function specsIn(log: readonly Entry[]): unknown[] {
  return log.flatMap(({ spec, effect, children = [] }) => [spec, effect, ...specsIn(children)]);
}

/** Looks at every value that a log ever held, also if it was overridden or deleted. */
export function learnFromLog(log: readonly Entry[]): void {
  learnFromValues(specsIn(log));
}

/** Looks at each part of these values, also inside plugins. */
export function learnFromValues(values: readonly unknown[]): void {
  // An object is looked at again only under a name that says more.
  const seen = new Map<unknown, number>();
  let budget = MOST_PARTS_IN_INSTANCES;
  const queue = values.map((value): [value: unknown, name: Name, inInstance: boolean] => [value, NO_NAME, false]);
  for (const [value, name, inInstance] of queue) {
    if (typeof value === 'string' || ((typeof value === 'number' || typeof value === 'bigint') && name.says === SURELY))
      learn(secretsOf(name, String(value)));
    if (!isObject(value) || (seen.get(value) ?? -1) >= name.says || (inInstance && budget-- < 0)) continue;
    seen.set(value, name.says);
    if (ArrayBuffer.isView(value)) {
      learnFromBytes(name, value);
      continue;
    }
    const isInside = inInstance || !(Array.isArray(value) || value.constructor === Object);
    const args = argumentsOf(value) ?? givenArgumentsOf(value);
    if (args) queue.push([args, NO_NAME, false]);
    // The block of an edit has the option's name in its path.
    const edited = Array.isArray(value.path) && 'scope' in value ? String(value.path.at(-1)) : undefined;
    const parts = visibleParts(value);
    parts.forEach(([key, part], index) => {
      const keepsName = Array.isArray(value) || value instanceof Set || /^\$/.test(String(key));
      const own = key === 'value' && edited ? edited : String(key);
      const isModule = !keepsName && KEYED_BY_MODULE.test(name.text);
      if (isModule && typeof part === 'string') requests.add(part);
      queue.push([part, keepsName ? name : isModule ? NO_NAME : nameInside(name, own), isInside]);
      const label = typeof part === 'string' && labelOf(parts, index);
      if (label) learn(secretsOf(label, part));
    });
  }
}

/** For one of many texts, once the environment's secrets are known. */
export function maskedText(text: string, isKey = false): string {
  return mask(learnFromText(text), isKey);
}

export function masked(text: string): string {
  learnFromEnvironment();
  return maskedText(text);
}

/**
 * Runs `work` with the secrets of a log and of the environment, or without a log with none at all. A call of the library
 * leaves no secret behind, so that its result does not depend on earlier calls.
 */
export function withSecretsOf<T>(log: readonly Entry[] | undefined, work: () => T): T {
  const outer = { variables, requests };
  [variables, requests] = [new Map(), new Set()];
  try {
    return withOwnSecrets(log !== undefined, () => {
      if (log) learnFromEnvironment();
      learnFromLog(log ?? []);
      return work();
    });
  } finally {
    ({ variables, requests } = outer);
  }
}

export function maskedJson<T>(json: T): T {
  return mapTexts(mapTexts(json, learnFromText), mask) as T;
}
