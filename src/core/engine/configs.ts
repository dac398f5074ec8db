import { formatEntries, specBetween } from '../history';
import { NONE, publish, type Entry, type LogEntry } from '../log';
import { learnFromValues, maskedText, withSecretsOf } from '../secrets';
import type { Site } from '../source';
import { AFTERWARDS, copy, isObject, isStillCopyOf, type Fields } from '../values';
import { debuggerHooks } from './debugger-hooks';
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

/** The log as text for people, with its secrets masked. What a function has written is only in the `config`. */
export function maskedLogText(log: readonly Entry[], config?: unknown): string {
  return withSecretsOf(log, () => {
    learnFromValues([config]);
    return maskedText(formatEntries(log));
  });
}

/** Lets `logOf` know a config from now on. Nothing else may hold `value`, which is what its log gives. */
export function remember(config: Fields, { log, options }: Reducer, value: unknown): Fields {
  records.set(config, { log, value });
  if (isDebugging()) process.stderr.write(`${maskedLogText(log, value)}\n`);
  debuggerHooks.tracer?.onConfig(config, log, options);
  return config;
}

/** A fresh config from a finished reducer. */
export function release(reducer: Reducer): Fields {
  const value = reducer.draft.read() as Fields;
  return remember(copy(value), reducer, value);
}

/** The entry that takes in a whole config which was made elsewhere. */
export function entryForConfig(block: string, config: Fields, site: Site | undefined): Entry {
  const children = currentLogOf(config, site) ?? debuggerHooks.tracer?.writesOf(config, NONE, site);
  return { block, spec: { $merge: { ...config } }, priority: NONE, via: NONE, site, children };
}

/** The entries, in the order applied, of a config from any front end. `undefined` for other objects. */
export function logOf(config: unknown): LogEntry[] | undefined {
  const record = isObject(config) ? records.get(config) : undefined;
  return record && (record.published ??= record.log.map(publish)).slice();
}

/** The log and the value of a config that we have made, if no code has changed it since. The value must stay as it is. */
export function unchangedRecordOf(config: object): Pick<Made, 'log' | 'value'> | undefined {
  const record = records.get(config);
  return record && isStillCopyOf(record.value, config) ? record : undefined;
}

/** The log of a config as it is now: if code has changed it since, one more entry says how. */
export function currentLogOf(config: object, site: Site | undefined): readonly Entry[] | undefined {
  const record = records.get(config);
  if (!record) return undefined;
  const spec = specBetween(record.value, config);
  if (Object.keys(spec).length === 0) return record.log;
  const children = debuggerHooks.tracer?.laterWritesOf(config as Fields, site);
  return [...record.log, { block: AFTERWARDS, spec: copy(spec), priority: NONE, via: NONE, site, children }];
}
