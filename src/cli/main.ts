import { join } from 'node:path';
import { didYouMean, formatTable, locate, WebpkrError } from '../engine';
import { parseCall, UsageError, type Flags } from './call';
import type { Command } from './command';
import { check } from './commands/check';
import { diff } from './commands/diff';
import { explain } from './commands/explain';
import { log } from './commands/log';
import { print } from './commands/print';
import { report } from './commands/report';
import { which } from './commands/which';
import { indented, paint, reserveStdout } from './output';

const COMMANDS: Record<string, Command> = { log, print, explain, which, diff, check, report };

const FLAGS = [
  ['-c, --config <file>', 'the config; by default webpack.config.*, or else the ./webpkr script'],
  ['--config-name <name>', 'one config of a list, by its name or its position'],
  ['--env <key=value>', 'as for webpack; may be given several times'],
  ['--mode <mode>', 'as for webpack'],
  ['--node-env <name>', 'sets NODE_ENV, and so the active environment'],
  ['--json', 'the answer as JSON; for log, a saved log'],
  ['--at <step>', 'print: stop at this step of the log'],
  ['--out <file>', 'report: where to write; by default webpkr-report.html'],
  ['-h, --help', 'this text'],
  ['-v, --version', 'the version'],
];

const EXAMPLES = [
  'webpkr explain output.filename --node-env production',
  "webpkr explain 'module.rules[0].use[1]'",
  'webpkr which src/theme.scss',
  'webpkr print module --at 12',
  'webpkr diff development production',
  'webpkr log --json > before.json',
];

function help(): string {
  const commands = Object.entries(COMMANDS).map(([name, { words, summary }]) => [[name, ...words].join(' '), summary]);
  const section = (title: string, lines: string[]): string[] => ['', paint('bold', title), ...indented(lines)];
  return [
    'webpkr tells why a webpack config looks the way it does.',
    ...section('Usage', ['webpkr <command> [flags]']),
    ...section('Commands', formatTable(commands)),
    ...section('Flags', formatTable(FLAGS)),
    ...section('Examples', EXAMPLES),
    '\nExit status: 0 fine, 1 the config is at fault, 2 the call is.\n',
  ].join('\n');
}

function commandFor([name = '', ...words]: readonly string[], flags: Flags): Command {
  const names = Object.keys(COMMANDS);
  if (!names.includes(name))
    throw new UsageError(
      `There is no command called ${name}.`,
      didYouMean(name, names) ?? `The commands are ${names.join(', ')}.`,
    );
  const command = COMMANDS[name]!;
  const least = command.words.filter((word) => word.startsWith('<')).length;
  if (words.length < least || words.length > command.words.length) {
    throw new UsageError(
      `${name} got ${words.length} argument${words.length === 1 ? '' : 's'}.`,
      `Usage: ${['webpkr', name, ...command.words].join(' ')}`,
    );
  }
  const foreign = (['at', 'out'] as const).find((flag) => flags[flag] !== undefined && !command.flags?.includes(flag));
  if (foreign) throw new UsageError(`${name} does not take --${foreign}.`);
  return command;
}

async function respond(args: string[]): Promise<[text: string, status: number]> {
  const { flags, words } = parseCall(args);
  if (flags.version)
    return [`${(require(join(__dirname, '..', '..', 'package.json')) as { version: string }).version}\n`, 0];
  if (flags.help || words[0] === 'help') return [help(), 0];
  if (words.length === 0) throw new UsageError('Name a command.', `\n${help().trimEnd()}`);
  const answer = await commandFor(words, flags).run(words.slice(1), flags);
  if (typeof answer === 'string') return [answer, 0];
  return [
    `${flags.json ? JSON.stringify(answer.json(), null, 2) : answer.lines().join('\n')}\n`,
    answer.failed ? 1 : 0,
  ];
}

/** Our own errors say it all. For one from the user's code, the user's frames are what helps. */
export function describeFailure(thrown: unknown): string {
  if (thrown instanceof UsageError || thrown instanceof WebpkrError) return thrown.message;
  const lines = String(thrown instanceof Error ? thrown.stack : thrown).split('\n');
  return lines
    .filter(
      (line) => !/^\s+at /.test(line) || !(/node:|<anonymous>\)/.test(line) || line.includes(join(__dirname, '..'))),
    )
    .join('\n');
}

export async function main(args: string[]): Promise<number> {
  const write = reserveStdout();
  try {
    const [text, status] = await respond(args);
    await write(text);
    return status;
  } catch (caught) {
    const thrown = locate(caught, undefined);
    const label = thrown instanceof WebpkrError ? 'WebpkrError: ' : thrown instanceof UsageError ? 'webpkr: ' : '';
    await new Promise((done) =>
      process.stderr.write(`${paint('red', label, process.stderr)}${describeFailure(thrown)}\n`, done),
    );
    return thrown instanceof UsageError ? 2 : 1;
  }
}
