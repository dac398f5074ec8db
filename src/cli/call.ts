import { parseArgs } from 'node:util';
import { didYouMean, isPlain, messageOf, own, setKey, type Fields } from '../engine';

/** A mistake in the call, as opposed to one in the config. */
export class UsageError extends Error {
  constructor(message: string, hint?: string) {
    super(hint ? `${message}\n${hint}` : message);
  }
}

const FLAGS = {
  config: { type: 'string', short: 'c', multiple: true },
  'config-name': { type: 'string', multiple: true },
  env: { type: 'string', multiple: true },
  mode: { type: 'string' },
  'node-env': { type: 'string' },
  json: { type: 'boolean' },
  at: { type: 'string' },
  out: { type: 'string' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'v' },
} as const;

export type Flags = ReturnType<typeof parseArgs<{ options: typeof FLAGS; strict: true }>>['values'];

export function parseCall(args: string[]): { flags: Flags; words: string[] } {
  let parsed;
  try {
    parsed = parseArgs({ args, options: FLAGS, allowPositionals: true });
  } catch (thrown) {
    const unknown = /^Unknown option '([^']+)'/.exec(messageOf(thrown))?.[1];
    if (!unknown) throw new UsageError(messageOf(thrown).split('\n')[0]!);
    const flags = Object.keys(FLAGS).map((name) => `--${name}`);
    throw new UsageError(
      `There is no flag called ${unknown}.`,
      didYouMean(unknown, flags) ?? 'webpkr --help lists the flags.',
    );
  }
  const { mode } = parsed.values;
  if (mode !== undefined && !['development', 'production', 'none'].includes(mode)) {
    throw new UsageError(
      `--mode is development, production or none, not ${mode}.`,
      `For another environment, there is --node-env ${mode}.`,
    );
  }
  return { flags: { ...parsed.values }, words: parsed.positionals };
}

/** The object that webpack-cli makes of `--env a.b=c --env flag`. */
export function envOf({ env = [] }: Flags): Fields {
  const all: Fields = { WEBPACK_BUNDLE: true, WEBPACK_BUILD: true };
  for (const given of env) {
    const [, name = '', value] = /^([^=]*)(?:=(.*))?$/s.exec(given)!;
    const keys = name.split('.');
    const holder = keys.slice(0, -1).reduce((object, key) => {
      if (!isPlain(own(object, key))) setKey(object, key, {});
      return object[key] as Fields;
    }, all);
    setKey(holder, keys.at(-1)!, value === undefined ? true : value || undefined);
  }
  return all;
}
