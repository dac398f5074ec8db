import { decodeText } from '../lines';
import type { Entry, LogEntry } from '../log';
import { linesOf, type Source } from '../source';
import {
  isPlain,
  MAX_DEPTH,
  MAX_ENTRIES,
  messageOf,
  SpecError,
  tooDeep,
  tooManyEntries,
  type Described,
} from '../values';
import { show } from '../wording';
import { decode } from './decode';
import { encode } from './encode';

const FORMAT = 'webpkr-log';
const VERSION = 1;
export const MAX_LOG_BYTES = 256 * 1024 * 1024;

export function logTooLarge(): SpecError {
  return new SpecError('The saved log is past the limit of 256 MB.');
}

/** Gives what to write for the encoded spec of an entry. */
type SpecFilter = (entry: Entry, spec: unknown) => unknown;

export function writeEntry(entry: Entry, filter: SpecFilter = (_, spec) => spec): object {
  const { block, spec, priority, via, children, skipped } = entry;
  return {
    block,
    spec: filter(entry, encode(spec, { withDigests: true })),
    priority,
    ...linesOf(entry),
    via,
    children: children?.map((child) => writeEntry(child, filter)),
    skipped,
  };
}

function escapeCharacter(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

/** One entry on each line, so that two saved logs compare well. All ASCII, which no shell's code page can garble. */
export function writeLog(log: readonly Entry[], filter?: SpecFilter): string {
  const lines = log.map(
    (entry) => `\n${JSON.stringify(writeEntry(entry, filter)).replace(/[^ -~]/g, escapeCharacter)}`,
  );
  return `{"format":"${FORMAT}","version":${VERSION},"entries":[${lines.join(',')}\n]}\n`;
}

const described = new WeakMap<object, Described>();

/** A function or instance that a spec from a saved log has lost, if it has lost any. */
export function lostIn(spec: object): Described | undefined {
  return described.get(spec);
}

function isListOf(value: unknown, accepts: (item: unknown) => boolean): value is never[] {
  return Array.isArray(value) && value.every(accepts);
}

function isSource(value: unknown): value is Source {
  return (
    isPlain(value) &&
    typeof value.file === 'string' &&
    typeof value.line === 'number' &&
    typeof value.column === 'number'
  );
}

function readEntry(json: unknown, depth: number): LogEntry {
  if (depth > MAX_DEPTH) throw tooDeep('Data');
  if (!isPlain(json)) throw new SpecError('it is not an object');
  const { block, priority, via, source, definedAt, children, skipped } = json;
  const wrong = (field: string): SpecError => new SpecError(`its ${field} is ${show(json[field], 40)}`);
  let lost: Described | undefined;
  const spec = decode(json.spec, (each) => (lost ??= each));
  if (typeof block !== 'string') throw wrong('block');
  if (!isPlain(spec)) throw wrong('spec');
  if (!isListOf(priority, (each) => each === 'first' || each === 'last')) throw wrong('priority');
  if (!isListOf(via, (each) => typeof each === 'string')) throw wrong('via');
  if (source !== undefined && !isSource(source)) throw wrong('source');
  if (definedAt !== undefined && !isSource(definedAt)) throw wrong('definedAt');
  if (children !== undefined && !Array.isArray(children)) throw wrong('children');
  if (skipped !== undefined && typeof skipped !== 'string') throw wrong('skipped');
  if (lost) described.set(spec, lost);
  const inner = children?.map((child) => readEntry(child, depth + 1));
  return {
    block,
    spec,
    priority,
    via,
    ...(source && { source }),
    ...(definedAt && { definedAt }),
    ...(inner && { children: inner }),
    ...(skipped !== undefined && { skipped }),
  };
}

function toText(saved: string | Uint8Array): string {
  if (saved.length > MAX_LOG_BYTES) throw logTooLarge();
  if (typeof saved !== 'string') return decodeText(saved);
  if (!saved.slice(0, 8).includes('\0')) return saved.replace(/^\uFEFF/, '');
  // UTF-16 that was read as UTF-8. ASCII survives that, and nothing else does.
  const units = saved.replace(/^\uFFFD\uFFFD/, '');
  const text = units.replaceAll('\0', '');
  if (text.length * 2 === units.length && !text.includes('\uFFFD')) return text;
  throw new SpecError('The saved log is UTF-16, and was read as UTF-8.', {
    hint: 'Pass its bytes: parseLog(readFileSync(file))',
  });
}

export function readLog(saved: string | Uint8Array): LogEntry[] {
  const text = toText(saved);
  const hint = 'Save one with: webpkr log --json > log.json';
  if (text.includes('\uFFFD')) throw new SpecError('The saved log has bytes that are not UTF-8.', { hint });
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch (cause) {
    if (text.trim() === '') throw new SpecError('The saved log is empty.', { hint });
    const start = text.replace(/\s/g, '').slice(0, 22);
    if (!`{"format":"${FORMAT}"`.startsWith(start))
      throw new SpecError(`This is not a webpkr log: it is not JSON, and starts with ${show(text.trim(), 30)}.`, {
        hint,
      });
    throw new SpecError(`The saved log is ${/\n\]\}\s*$/.test(text) ? 'damaged' : 'truncated'}: ${messageOf(cause)}`, {
      hint,
    });
  }
  if (!isPlain(json) || json.format !== FORMAT)
    throw new SpecError(`This is JSON, but not a webpkr log: it lacks "format": "${FORMAT}".`, { hint });
  const { version, entries } = json;
  if (typeof version === 'number' && version > VERSION) {
    throw new SpecError(`The log is version ${version}, from a newer webpkr. This one reads version ${VERSION}.`, {
      hint: 'Upgrade webpkr.',
    });
  }
  if (version !== VERSION) throw new SpecError(`The saved log is damaged: its version is ${show(version)}.`, { hint });
  if (!Array.isArray(entries)) throw new SpecError('The saved log is damaged: it has no list of entries.', { hint });
  if (entries.length > MAX_ENTRIES) throw tooManyEntries();
  return entries.map((entry, index) => {
    try {
      return readEntry(entry, 0);
    } catch (cause) {
      throw new SpecError(`Entry #${index + 1} of the saved log is damaged: ${messageOf(cause)}`, { hint });
    }
  });
}
