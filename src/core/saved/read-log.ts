import { decodeText } from '../lines';
import type { EffectStep, Entry, LogEntry } from '../log';
import type { Source } from '../source';
import {
  isContainer,
  isPlain,
  MAX_DEPTH,
  MAX_ENTRIES,
  messageOf,
  SpecError,
  tooDeep,
  tooManyEntries,
  toPath,
} from '../values';
import { show } from '../wording';
import { Decoder, type Arrival, type Losses } from './decode';

export const FORMAT = 'webpkr-log';
export const VERSION = 2;
export const MAX_LOG_BYTES = 256 * 1024 * 1024;

export function logTooLarge(): SpecError {
  return new SpecError('The saved log is past the limit of 256 MB.');
}

const losses = new WeakMap<object, Losses>();

/** What a spec or an effect from a saved log lacks. */
export function lossesOf(part: object): Losses | undefined {
  return losses.get(part);
}

export function hasMaskedValues(log: readonly Entry[]): boolean {
  return log.some(({ spec, effect }) => lossesOf(effect ?? spec)?.isMasked);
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

function isStep(step: unknown): step is EffectStep {
  if (!isPlain(step) || !isListOf(step.child ?? [], Number.isInteger)) return false;
  return isPlain(step.inside)
    ? Array.isArray(step.inside.path) && Boolean(toPath(step.inside.path))
    : isPlain(step.spec);
}

/** Reads the entries of one log, in their order. */
function entryReader(arrival: Arrival | undefined): (json: unknown) => LogEntry {
  const decoder = new Decoder(arrival);
  // A line in a package that the reader lacks is still a line.
  const text = (saved: string): string => arrival?.(saved, false, () => {}) ?? saved;
  const place = (source: Source): Source => ({ ...source, file: text(source.file) });

  function part(json: unknown): unknown {
    const value = decoder.decode(json);
    if (isContainer(value) && Object.values(decoder.losses).some(Boolean)) losses.set(value, decoder.losses);
    return value;
  }

  function readEntry(json: unknown, depth: number): LogEntry {
    if (depth > MAX_DEPTH) throw tooDeep('Data');
    if (!isPlain(json)) throw new SpecError('it is not an object');
    const { block, priority, via, source, definedAt, children, skipped } = json;
    const wrong = (field: string): SpecError => new SpecError(`its ${field} is ${show(json[field], 40)}`);
    const [spec, effect] = [part(json.spec), part(json.effect)];
    if (typeof block !== 'string') throw wrong('block');
    if (!isPlain(spec)) throw wrong('spec');
    if (effect !== undefined && !isListOf(effect, isStep)) throw wrong('effect');
    if (!isListOf(priority, (each) => each === 'first' || each === 'last')) throw wrong('priority');
    if (!isListOf(via, (each) => typeof each === 'string')) throw wrong('via');
    if (source !== undefined && !isSource(source)) throw wrong('source');
    if (definedAt !== undefined && !isSource(definedAt)) throw wrong('definedAt');
    if (children !== undefined && !Array.isArray(children)) throw wrong('children');
    if (skipped !== undefined && typeof skipped !== 'string') throw wrong('skipped');
    const inner = children?.map((child) => readEntry(child, depth + 1));
    return {
      block,
      spec,
      ...(effect && { effect }),
      priority,
      via: via.map(text),
      ...(source && { source: place(source) }),
      ...(definedAt && { definedAt: place(definedAt) }),
      ...(inner && { children: inner }),
      ...(skipped !== undefined && { skipped: text(skipped) }),
    };
  }

  return (json) => readEntry(json, 0);
}

/** Version 1 has no names for folders, so its texts are taken as they are. */
export function readLog(saved: string | Uint8Array, arrival: Arrival): LogEntry[] {
  if (saved.length > MAX_LOG_BYTES) throw logTooLarge();
  const text = typeof saved === 'string' ? saved.replace(/^\uFEFF/, '') : decodeText(saved);
  const hint = 'Save one with: webpkr log --json > log.json';
  if (text.includes('\uFFFD') || text.includes('\0')) {
    throw new SpecError('The saved log has bytes that are not UTF-8.', {
      hint: typeof saved === 'string' ? 'If it is UTF-16, pass its bytes: parseLog(readFileSync(file))' : hint,
    });
  }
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
    throw new SpecError(
      `The log is version ${version}, from a newer webpkr. This one reads up to version ${VERSION}.`,
      {
        hint: 'Upgrade webpkr.',
      },
    );
  }
  if (version !== 1 && version !== VERSION)
    throw new SpecError(`The saved log is damaged: its version is ${show(version)}.`, { hint });
  if (!Array.isArray(entries)) throw new SpecError('The saved log is damaged: it has no list of entries.', { hint });
  if (entries.length > MAX_ENTRIES) throw tooManyEntries();
  const readEntry = entryReader(version === 1 ? undefined : arrival);
  return entries.map((entry, index) => {
    try {
      return readEntry(entry);
    } catch (cause) {
      throw new SpecError(`Entry #${index + 1} of the saved log is damaged: ${messageOf(cause)}`, { hint });
    }
  });
}
