import { parseArgs } from 'node:util';
import { messageOf } from '../../core/values';
import { didYouMean } from '../../core/wording';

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
  'config-node-env': { type: 'string' },
  merge: { type: 'boolean', short: 'm' },
  extends: { type: 'string', multiple: true },
  'disable-interpret': { type: 'boolean' },
  'config-loader': { type: 'string' },
  log: { type: 'string' },
  'no-trace': { type: 'boolean' },
  'no-apply': { type: 'boolean' },
  'show-secrets': { type: 'boolean' },
  call: { type: 'string' },
  timeout: { type: 'string' },
  effective: { type: 'boolean' },
  build: { type: 'boolean' },
  fix: { type: 'boolean' },
  test: { type: 'string' },
  from: { type: 'string' },
  require: { type: 'boolean' },
  ignore: { type: 'string', multiple: true },
  strict: { type: 'boolean' },
  json: { type: 'boolean' },
  at: { type: 'string' },
  out: { type: 'string' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'v' },
} as const;

export type Flags = ReturnType<typeof parseArgs<{ options: typeof FLAGS; strict: true }>>['values'] & {
  /** Set by the command itself, for a config that has failed to load without them. */
  standIns?: true;
};

/** The flags that say which config to load, and how. */
const FOR_LOADING = ['config', 'env', 'mode', 'merge', 'extends', 'disable-interpret', 'config-loader'] as const;

function checkSources(flags: Flags, tool: readonly string[] | undefined): void {
  if (tool?.length === 0)
    throw new UsageError("There is no tool's command after --.", 'Write it as in: webpkr log -- react-scripts build');
  const others: (keyof Flags)[] = tool
    ? [...FOR_LOADING, 'log']
    : flags.log === undefined
      ? []
      : [...FOR_LOADING, 'node-env', 'config-name'];
  const clash = others.find((name) => flags[name] !== undefined);
  if (clash)
    throw new UsageError(
      `--${clash} cannot stand beside ${tool ? "a tool's command" : '--log'}.`,
      tool && "The tool's own flags go after its name.",
    );
}

function checkNumbers({ call, timeout }: Flags, tool: readonly string[] | undefined): void {
  if (call !== undefined && !tool) throw new UsageError("--call needs a tool's command after --.");
  if (call !== undefined && !/^[1-9]\d*$/.test(call)) throw new UsageError(`--call is a number from 1, not ${call}.`);
  if (timeout !== undefined && !(Number(timeout) > 0))
    throw new UsageError(`--timeout is a number of seconds, not ${timeout}.`);
}

/** `tool` is the command line after `--`. */
export function parseCall(all: string[]): { flags: Flags; words: string[]; tool: string[] | undefined } {
  const end = all.indexOf('--');
  const [args, tool] = end < 0 ? [all] : [all.slice(0, end), all.slice(end + 1)];
  const { tokens } = parseArgs({ args, options: FLAGS, strict: false, tokens: true });
  const unknown = tokens.find((token) => token.kind === 'option' && !Object.hasOwn(FLAGS, token.name));
  if (unknown?.kind === 'option') {
    const flags = Object.keys(FLAGS).map((name) => `--${name}`);
    throw new UsageError(
      `There is no flag called ${unknown.rawName}.`,
      didYouMean(unknown.rawName, flags) ?? 'webpkr --help lists the flags.',
    );
  }
  let parsed;
  try {
    parsed = parseArgs({ args, options: FLAGS, allowPositionals: true });
  } catch (thrown) {
    throw new UsageError(messageOf(thrown).split('\n')[0]!);
  }
  const { mode, 'config-node-env': nodeEnv } = parsed.values;
  if (mode !== undefined && !['development', 'production', 'none'].includes(mode)) {
    throw new UsageError(
      `--mode is development, production or none, not ${mode}.`,
      `For another environment, there is --node-env ${mode}.`,
    );
  }
  const flags = { ...parsed.values, ...(nodeEnv !== undefined && { 'node-env': nodeEnv }) };
  checkSources(flags, tool);
  checkNumbers(flags, tool);
  return { flags, words: parsed.positionals, tool };
}
