// `check --fix`: writes patches round after round, and loads the config again after each.
import { formatFile } from '../../../core/lines';
import { balance, hunkLines, isWritable, writePatches, type Patch, type Tally } from '../../fixes';
import { showStatus, withCleanUp } from '../../processes';
import { masked, maskedJson } from '../../secrets';
import { askAfresh } from '../ask';
import { paint } from '../output';
import type { Output, Question } from '../question';
import { Failed } from '../sides';

export interface Offer {
  id: string;
  message: string;
  /** The best first, each with what it is meant to change. */
  patches: { patch: Patch; intended: Tally }[];
}

/** What one load of the configs shows. */
export interface Look {
  tally: Tally;
  offers: Offer[];
}

type Choice = Offer['patches'][number] & { offer: Offer };

const MOST_ROUNDS = 200;

function keyOf({ edits }: Patch): string {
  return JSON.stringify(edits);
}

/** The same patch has other offsets once its file has changed. */
function nameOf({ hunks }: Patch): string {
  return JSON.stringify(hunks.map(({ file, removed, added }) => [file, removed, added]));
}

function clash(a: Patch, b: Patch): boolean {
  const touch = a.edits.some((x) => b.edits.some((y) => x.file === y.file && x.start <= y.end && y.start <= x.end));
  return touch || a.added.some((path) => b.added.includes(path));
}

/** Whether a load shows what the patches were meant to do, and nothing else. `noise` differs from load to load anyway. */
function isAsIntended(
  before: Look,
  after: Look | undefined,
  batch: readonly Choice[],
  isLead: boolean,
  noise: ReadonlySet<string>,
): boolean {
  if (!after) return false;
  const own = before.offers.flatMap(({ patches }) => patches);
  const isReal = (value: string): boolean => !noise.has(value.replace(/ \w+$/, ''));
  let rest = balance([after.tally], [before.tally]);
  for (const { patch, intended } of batch) {
    // One line may stand for several values, each with the same patch. Two findings of one value intend the same.
    const same = own.filter((each) => keyOf(each.patch) === keyOf(patch)).map((each) => each.intended);
    const fits = (tally: Tally): boolean =>
      Object.entries(tally).every(([value, count]) => (rest[value] ?? 0) / count >= 1);
    const [first = intended, ...others] = same;
    if (isLead || fits(first)) rest = balance([rest], [first]);
    for (const other of others) if (fits(other)) rest = balance([rest], [other]);
  }
  return !Object.keys(rest).some(isReal);
}

export async function fixConfig(
  question: Question,
  tool: readonly string[] | undefined,
  check: () => Promise<Output>,
): Promise<Output> {
  const { flags } = question;
  const isPinned = flags.mode !== undefined || flags['node-env'] !== undefined;
  const ask = (more: Partial<Question>): Promise<Output> => askAfresh({ ...question, words: ['fixes'], ...more }, tool);
  const asks = [
    () => ask({}),
    ...['development', 'production'].map(
      (name) => () =>
        ask({ mode: name, flags: { ...flags, build: false, 'node-env': name, ...(flags.mode && { mode: name }) } }),
    ),
  ];
  async function lookAll(): Promise<(Output | undefined)[]> {
    const attempt = (each: () => Promise<Output>): Promise<Output | undefined> => each().catch(() => undefined);
    if (!tool) return Promise.all(asks.map(attempt));
    // Two runs of a tool may get in each other's way.
    const all = [];
    for (const each of asks) all.push(await attempt(each));
    return all;
  }
  const looksOf = (outputs: readonly (Output | undefined)[]): (Look | undefined)[] =>
    outputs.map((output) => output?.data as Look | undefined);

  let looks = looksOf(await lookAll());
  if (!looks[0]) throw new Failed(await check());
  const notes = ['development', 'production'].flatMap((name, index) =>
    looks[index + 1] ? [] : [`The config does not load in ${name}, so it was not compared there.`],
  );
  const [changed, refused] = [[] as Choice[], new Map<string, [Choice, reason: string]>()];
  let noise: Set<string> | undefined;

  function nextBatch(most: number): { lead: number; batch: Choice[] } {
    for (const [lead, look] of (isPinned ? looks.slice(0, 1) : looks).entries()) {
      const batch: Choice[] = [];
      for (const offer of look?.offers ?? []) {
        const next = offer.patches.find(({ patch }) => !refused.has(nameOf(patch)));
        const locked = next && Object.keys(next.patch.digests).find((file) => !isWritable(file));
        if (next && locked) refused.set(nameOf(next.patch), [{ ...next, offer }, `${formatFile(locked)} is read-only`]);
        else if (next && batch.length < most && !batch.some(({ patch }) => clash(patch, next.patch)))
          batch.push({ ...next, offer });
      }
      if (batch.length > 0) return { lead, batch };
    }
    return { lead: 0, batch: [] };
  }

  async function tryBatch(batch: readonly Choice[], lead: number): Promise<boolean> {
    let takeBack = writePatches(batch.map(({ patch }) => patch));
    async function verify(): Promise<boolean> {
      const next = looksOf(await lookAll());
      const holds = looks.every(
        (look, index) => !look || isAsIntended(look, next[index], batch, index === lead, noise ?? new Set()),
      );
      if (holds) [looks, takeBack] = [next, undefined];
      return holds;
    }
    return takeBack !== undefined && withCleanUp(verify, () => takeBack?.());
  }

  /** Values such as a time differ between two loads of the same files. */
  async function findNoise(): Promise<Set<string>> {
    const again = looksOf(await lookAll());
    const values = looks.flatMap((look, index) =>
      look && again[index] ? Object.keys(balance([look.tally], [again[index].tally])) : [],
    );
    return new Set(values.map((value) => value.replace(/ \w+$/, '')));
  }

  for (let round = 0, most = Infinity; ; round++) {
    const { lead, batch } = nextBatch(most);
    if (batch.length === 0) break;
    if (round === MOST_ROUNDS) {
      notes.push(`It stopped at the limit of ${MOST_ROUNDS} rounds.`);
      break;
    }
    showStatus(`round ${round + 1}: ${changed.length} written, trying ${batch.length} more`);
    if (await tryBatch(batch, lead)) changed.push(...batch);
    else if (!noise && (noise = await findNoise()).size > 0) continue;
    else if (batch.length > 1) most = Math.ceil(batch.length / 2);
    else {
      refused.set(nameOf(batch[0]!.patch), [
        batch[0]!,
        'loading the config again showed that more would change than was meant',
      ]);
      most = Infinity;
    }
  }
  showStatus('');

  const isLeft = ([{ patch }]: [Choice, string]): boolean =>
    looks.some((look) =>
      look?.offers.some(({ patches }) => patches.some((each) => nameOf(each.patch) === nameOf(patch))),
    );
  const advice = [...refused.values()].filter(isLeft);
  const left = await check();
  const stderr = masked(notes.map((note) => `${note}\n`).join('')) + left.stderr;
  if (flags.json) {
    const json = ({ offer: { id, message }, patch }: Choice, reason?: string): unknown => ({
      id,
      message,
      patch: patch.hunks,
      reason,
    });
    const report = { changed: changed.map((each) => json(each)), advice: advice.map((each) => json(...each)) };
    return {
      ...left,
      stderr,
      stdout: `${JSON.stringify({ ...maskedJson(report), left: JSON.parse(left.stdout || 'null') }, null, 2)}\n`,
    };
  }
  const section = (label: string, { offer, patch }: Choice): string[] => [
    `${label}: ${offer.message} ${paint('dim', `[${offer.id}]`)}`,
    ...hunkLines(patch.hunks),
    '',
  ];
  const files = [...new Set(changed.flatMap(({ patch }) => Object.keys(patch.digests).map(formatFile)))];
  const lines = [
    ...changed.flatMap((each) => section(paint('green', 'fixed'), each)),
    ...advice.flatMap(([each, reason]) => section(paint('yellow', `not written, since ${reason}`), each)),
    changed.length > 0
      ? `Wrote ${changed.length} fix${changed.length === 1 ? '' : 'es'} to ${files.join(', ')}. What is left:\n`
      : 'Nothing was changed.\n',
  ];
  return { ...left, stderr, stdout: masked(`${lines.join('\n')}\n`) + left.stdout };
}
