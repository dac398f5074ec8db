import { fork } from 'node:child_process';
import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { formatSource, formatTable, lineOf, Refusal, show, WebpkrError, type Entry } from '../../engine';
import {
  blameOf,
  differences,
  encode,
  logTooLarge,
  MAX_LOG_BYTES,
  PortraitBlame,
  readLog,
  type Traced,
} from '../../inspect';
import { UsageError, type Flags } from '../call';
import { together, type Answer, type Command } from '../command';
import { indented, paint, painter } from '../output';
import type { Reply } from '../portrait-process';

type Writer = Omit<Entry, 'spec'>;
type Side = Map<string, Traced<Writer>>;

function savedLog(file: string): Side {
  const size = statSync(file, { throwIfNoEntry: false })?.size;
  if (size === undefined) throw new UsageError(`There is no saved log at ${file}.`);
  try {
    if (size > MAX_LOG_BYTES) throw logTooLarge();
    return new Map([['1', blameOf(readLog(readFileSync(file)))]]);
  } catch (thrown) {
    throw thrown instanceof Refusal ? new WebpkrError(`${file}: ${thrown.message}`, thrown.details) : thrown;
  }
}

/** Configs and the packages under them read NODE_ENV as they load, so each environment gets a process of its own. */
function environment(name: string, flags: Flags): Promise<Side> {
  const mode = flags.mode ?? ['development', 'production'].find((each) => each === name);
  const child = fork(join(__dirname, 'portrait-process.js'), {
    env: { ...process.env, NODE_ENV: name },
    stdio: ['ignore', 2, 2, 'ipc'],
  });
  child.send({ flags: { ...flags, 'node-env': name }, mode });
  return new Promise((resolve, reject) => {
    child.on('message', (reply: Reply) => {
      if ('portraits' in reply)
        resolve(new Map(reply.portraits.map(([config, portrait]) => [config, new PortraitBlame(portrait)])));
      else reject(reply.usage ? new UsageError(reply.error) : new WebpkrError(`In ${name}: ${reply.error}`));
    });
    child.on('error', reject);
    child.on('close', (code) =>
      reject(new WebpkrError(`The config ended its process in ${name}, with status ${code}.`)),
    );
  });
}

function sideOf(word: string, flags: Flags): Side | Promise<Side> {
  const isFile = /\.json$|[\\/]/i.test(word) || statSync(word, { throwIfNoEntry: false })?.isFile();
  return isFile ? savedLog(word) : environment(word, flags);
}

function compare(names: readonly string[], a: Traced<Writer>, b: Traced<Writer>): Answer {
  const found = differences(a, b);
  const row = (name: string, { value, entry }: { value: unknown; entry: Writer | undefined }): string[] => [
    name,
    value === undefined ? '(not there)' : show(value, 70),
    formatSource(lineOf(entry)),
    entry?.via.join(', ') ?? '',
  ];
  const side = ({ value, entry }: { value: unknown; entry: Writer | undefined }): unknown => ({
    value: encode(value),
    entry: entry && { block: entry.block, priority: entry.priority, source: lineOf(entry), via: entry.via },
  });
  const styles = painter(['dim', undefined, 'cyan', 'yellow']);
  return {
    lines: () => [
      ...found.flatMap((each) => [
        paint('bold', each.path),
        ...indented(formatTable([row(names[0]!, each.a), row(names[1]!, each.b)], styles)),
        '',
      ]),
      found.length === 0 ? 'No differences.' : `${found.length} difference${found.length === 1 ? '' : 's'}.`,
    ],
    json: () => found.map((each) => ({ path: each.path, a: side(each.a), b: side(each.b) })),
  };
}

export const diff: Command = {
  words: ['<a>', '<b>'],
  summary: 'what differs between two environments, or two saved logs',
  async run(words, flags) {
    const [a, b] = (await Promise.all(words.map(async (word) => sideOf(word, flags)))) as [Side, Side];
    if (a.size === 1 && b.size === 1) return compare(words, [...a.values()][0]!, [...b.values()][0]!);
    const nothing: Traced<Writer> = { value: {}, writerOf: () => undefined };
    return together(
      [...new Set([...a.keys(), ...b.keys()])].map((name) => [
        name,
        compare(words, a.get(name) ?? nothing, b.get(name) ?? nothing),
      ]),
    );
  },
};
