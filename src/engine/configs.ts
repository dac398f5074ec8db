import { specBetween } from './between';
import type { Site } from './call-site';
import { copy, isObject, type Fields } from './data';
import { NONE, publish, type Entry, type LogEntry } from './entry';
import { formatEntries } from './format';
import type { Reducer } from './reducer';

interface Made {
  log: readonly Entry[];
  /** What the log gave, safe from whatever happens to the config. */
  value: unknown;
  published?: LogEntry[];
}

const records = new WeakMap<object, Made>();

function isDebugging(): boolean {
  const names = process.env.DEBUG?.split(/[\s,]+/);
  return names !== undefined && names.some((name) => /^(webpkr(:?\*)?|\*)$/.test(name)) && !names.includes('-webpkr');
}

function printIfDebugging(log: readonly Entry[]): void {
  if (isDebugging()) process.stderr.write(`${formatEntries(log)}\n`);
}

/** A fresh config from a finished reducer, which `logOf` knows from now on. */
export function release({ draft, log }: Reducer): Fields {
  const value = draft.read() as Fields;
  const config = copy(value);
  records.set(config, { log, value });
  printIfDebugging(log);
  return config;
}

/** The entries, in the order applied, of a config from any front end. `undefined` for other objects. */
export function logOf(config: unknown): LogEntry[] | undefined {
  const record = isObject(config) ? records.get(config) : undefined;
  return record && (record.published ??= record.log.map(publish)).slice();
}

/** The log of a config as it is now: if code has changed it since, one more entry says how. */
export function currentLogOf(config: object, site: Site | undefined): readonly Entry[] | undefined {
  const record = records.get(config);
  if (!record) return undefined;
  const spec = specBetween(record.value, config);
  if (Object.keys(spec).length === 0) return record.log;
  return [...record.log, { block: 'changed afterwards', spec: copy(spec), priority: NONE, via: NONE, site }];
}
