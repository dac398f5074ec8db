import { existsSync, mkdirSync, readFileSync, realpathSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { decodeText } from '../../../core/lines';
import { errorAt } from '../../../core/source';
import { formatPath, messageOf } from '../../../core/values';
import { listSome } from '../../../core/wording';
import { UsageError, type Flags, type Output, type Question } from '../../questions';
import { blocksIn, formatSnapshot, isSnapshot, parseSnapshot, type Section, type Settings } from '../../snapshot';
import type { Answer } from '../command';
import { pathOf } from '../paths';
import { outputOf } from '../respond';
import { checkSnapshot } from './snapshot-check';
import { Evaluations } from './snapshot-evaluations';

const DEFAULT_FILE = 'webpkr.snap';
const DEFAULT_ENVIRONMENTS = ['development', 'production'];

function checkFlags(flags: Flags, environments: readonly string[]): void {
  if (flags.log !== undefined) throw new UsageError('snapshot evaluates the config, and so cannot be used with --log.');
  if (flags['node-env'] !== undefined)
    throw new UsageError(
      'snapshot takes environments as its arguments.',
      `Write: webpkr snapshot ${flags['node-env']}`,
    );
  if (flags['show-secrets']) throw new UsageError('A snapshot is made to be committed, so it never shows secrets.');
  if (flags.format !== undefined && (flags.format !== 'github' || !flags.check))
    throw new UsageError('snapshot has one format, for its check.', 'Write: webpkr snapshot --check --format github');
  const wrong = environments.find((name) => !/^\w[\w.:-]*$/.test(name) || name.endsWith('.snap'));
  if (wrong !== undefined)
    throw new UsageError(`${wrong} is not the name of an environment.`, 'To name the file, use --out.');
}

function readIfThere(file: string, name: string): string | undefined {
  try {
    return existsSync(file) ? decodeText(readFileSync(file)) : undefined;
  } catch (thrown) {
    throw new UsageError(`${name} cannot be read: ${messageOf(thrown).split(',')[0]}.`);
  }
}

/** The new text takes the old one's place in one step, so a failure leaves that whole. */
function write(file: string, name: string, text: string): void {
  const target = existsSync(file) ? realpathSync(file) : file;
  const draft = `${target}.${process.pid}.tmp`;
  try {
    mkdirSync(dirname(target), { recursive: true });
    writeFileSync(draft, text, { flush: true });
    renameSync(draft, target);
  } catch (thrown) {
    if (existsSync(draft)) rmSync(draft);
    throw new UsageError(`The snapshot cannot be written to ${name}: ${messageOf(thrown).split(',')[0]}.`);
  }
}

function notThere(omit: string, sections: readonly Section[]): UsageError {
  const key = String(pathOf(omit).at(-1));
  const paths = sections
    .flatMap(({ block }) => blocksIn(block))
    .flatMap(({ path = [] }) => (String(path.at(-1)).split('.').at(-1) === key ? [formatPath(path)] : []));
  const hint = paths.length > 0 ? `Did you mean ${listSome([...new Set(paths)], 4)}?` : undefined;
  return new UsageError(`No config has ${omit}, so it cannot be omitted.`, hint);
}

function quoted(word: string): string {
  return /^[\w./:=@-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** The command that writes what was checked. */
function acceptingCommand(environments: readonly string[], flags: Flags, tool: readonly string[] | undefined): string {
  const kept = Object.entries(flags).filter(([name]) => !['check', 'json', 'format'].includes(name));
  const words = [
    ...(String(environments) === String(DEFAULT_ENVIRONMENTS) ? [] : environments),
    ...kept.flatMap(([name, value]) =>
      [value].flat().flatMap((each) => (typeof each === 'string' ? [`--${name}`, each] : each ? [`--${name}`] : [])),
    ),
    ...(tool ? ['--', ...tool] : []),
  ];
  return ['webpkr snapshot', ...words.map(quoted)].join(' ');
}

export const snapshot = {
  words: ['[environment…]'],
  flags: ['check', 'out', 'omit', 'effective', 'format'] as const,
  summary: 'the config as a file to commit; with --check, what has changed since',
  async run(question: Question, tool: readonly string[] | undefined): Promise<Output> {
    const [named, { flags }] = [[...new Set(question.words.slice(1))], question];
    checkFlags(flags, named);
    const name = flags.out ?? DEFAULT_FILE;
    const file = resolve(name);
    const old = readIfThere(file, name);
    const omit = flags.omit && [...new Set(flags.omit.map((path) => formatPath(pathOf(path))))];
    if (omit?.some((path) => path === '' || /[\r\n]/.test(path)))
      throw new UsageError('--omit takes the path of a value.');

    async function check(): Promise<Answer> {
      if (old === undefined) {
        const command = acceptingCommand(named, flags, tool);
        throw errorAt(undefined, `There is no snapshot at ${name}.`, `Write it with: ${command}`);
      }
      const stored = parseSnapshot(old, file);
      const settings: Settings = { effective: flags.effective ?? stored.effective, omit: omit ?? stored.omit };
      const inFile = [...new Set(stored.sections.map(({ environment }) => environment))];
      const accept = acceptingCommand(
        [...new Set([...inFile, ...named])],
        { ...flags, ...settings, omit: [...settings.omit] },
        tool,
      );
      const evaluations = new Evaluations(question, tool, settings);
      return checkSnapshot({ file, name, stored, accept }, named.length > 0 ? named : inFile, evaluations, flags);
    }

    async function writeIt(): Promise<Answer> {
      // Only a snapshot is overwritten. For any other file, this throws the reason.
      if (old?.trim() && !isSnapshot(old)) parseSnapshot(old, file);
      const settings: Settings = { effective: Boolean(flags.effective), omit: omit ?? [] };
      const evaluations = new Evaluations(question, tool, settings);
      const environments = named.length > 0 ? named : DEFAULT_ENVIRONMENTS;
      const sections = (
        await evaluations.forEach(environments, async (each) => evaluations.steady(await evaluations.once(each)))
      ).flat();
      const missed = settings.omit.find((path) => !evaluations.omitted.has(path));
      if (missed !== undefined) throw notThere(missed, sections);
      const text = formatSnapshot({ ...settings, sections });
      if (text !== old?.replaceAll('\r\n', '\n')) write(file, name, text);
      return {
        lines: () => [`Wrote ${name}: ${environments.join(', ')}.`],
        json: () => ({ file, environments }),
        asides: [...evaluations.printed],
      };
    }

    return outputOf(await (flags.check ? check() : writeIt()), flags);
  },
};
