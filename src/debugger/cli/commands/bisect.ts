import { existsSync, statSync } from 'node:fs';
import { formatSource } from '../../../core/lines';
import { messageOf } from '../../../core/values';
import { formatTable, show } from '../../../core/wording';
import { Journal, MOST_CAUSES, search, type Built, type Candidate, type Verdict } from '../../bisect';
import { showStatus, supervise, withCleanUp } from '../../processes';
import { askAfresh, TimedOut } from '../ask';
import { UsageError } from '../call';
import type { Answer } from '../command';
import type { Plan } from '../configs/both-sides';
import { indented, painter } from '../output';
import type { Output, Question, Trial } from '../question';
import { outputOf } from '../respond';
import { Failed } from '../sides';

const CANNOT_TELL = 125;

interface Outcome {
  verdict: Verdict;
  /** The build's first error, or what the test printed. */
  detail: string;
}

function sideOf(word: string): Trial['sides'][number] {
  if (/\.[cm]?[jt]s$|[\\/]/.test(word) || statSync(word, { throwIfNoEntry: false })?.isFile())
    return { name: word, config: [word] };
  return { name: word, 'node-env': word, mode: ['development', 'production'].find((each) => each === word) };
}

function unbuilt(error: string): Built {
  return { error, holdsSources: true, seconds: 0 };
}

/** Builds and judges trials, and puts the output folder back after each. */
class Trials {
  builds = 0;
  /** The seconds that went to the bundler and the test. */
  working = 0;
  withFunctions = false;
  private readonly start = Date.now();
  private folder = '';

  constructor(
    private readonly question: Question,
    private readonly sides: Trial['sides'],
    private readonly journal: Journal,
  ) {}

  private ask(trial: Partial<Trial>): Promise<Output> {
    const { question, sides, folder, withFunctions } = this;
    return askAfresh({ ...question, words: ['trial'], trial: { sides, folder, withFunctions, ...trial } }, undefined);
  }

  async plan(): Promise<Candidate[]> {
    const output = await this.ask({});
    if (output.status !== 0) throw new Failed(output);
    this.folder = (output.data as Plan).folder;
    return (output.data as Plan).candidates;
  }

  private async test(command: string, status: string): Promise<Outcome> {
    const env = { ...process.env, WEBPKR_OUTPUT: this.folder };
    const ending = await supervise(
      () => ({ command: [command], env, shell: true, status: () => `${status}, testing` }),
      Number(this.question.flags.timeout ?? Infinity),
    );
    const verdict =
      ending.isCutShort || ending.status === CANNOT_TELL ? 'unknown' : ending.status === 0 ? 'good' : 'bad';
    return { verdict, detail: `The test ${ending.reason}.\n${ending.printed}` };
  }

  async judge(trial: Partial<Trial>, left: number): Promise<Outcome> {
    const { test } = this.question.flags;
    const seconds =
      this.builds > 0 &&
      Math.round(((Date.now() - this.start) / 1000 / this.builds) * (Math.ceil(Math.log2(left)) + 2));
    const status = `trial ${++this.builds}, ${left} candidate${left === 1 ? '' : 's'} left${seconds ? `, about ${seconds} s to go` : ''}`;
    this.question.status = status;
    showStatus(status);
    try {
      let built: Built;
      try {
        const output = await this.ask(trial);
        built = (output.data as Built | undefined) ?? unbuilt(output.stderr);
      } catch (thrown) {
        if (thrown instanceof TimedOut) return { verdict: 'unknown', detail: thrown.message };
        built = unbuilt(messageOf(thrown));
      }
      this.working += built.seconds;
      if (built.error !== undefined) return { verdict: test === undefined ? 'bad' : 'broken', detail: built.error };
      if (test === undefined) return { verdict: 'good', detail: '' };
      // Where there are no sources, whatever the test does to the folder is undone too.
      if (!built.holdsSources && existsSync(this.folder)) this.journal.note(this.folder);
      const before = Date.now();
      return await this.test(test, status).finally(() => (this.working += (Date.now() - before) / 1000));
    } finally {
      this.journal.restore();
    }
  }
}

function rowsOf(candidates: readonly Candidate[]): string[] {
  const rows = candidates.map(({ path, from, to, source, defaultOf }) => [
    path,
    `${from} → ${to}`,
    [
      defaultOf && `default of mode ${show(defaultOf)}`,
      path === 'NODE_ENV' && 'as loaders and plugins read it',
      formatSource(source),
    ]
      .filter(Boolean)
      .join(', '),
  ]);
  return formatTable(rows, painter(['bold', undefined, 'cyan']));
}

async function bisectWith(trials: Trials, [good, bad]: readonly string[]): Promise<Answer> {
  let candidates = await trials.plan();
  const all = (): number[] => [...candidates.keys()];
  function answer(result: string, lines: string[], more: object = {}): Answer {
    const builds = `${trials.builds} build${trials.builds === 1 ? '' : 's'}.`;
    const json = {
      result,
      differences: candidates.length,
      builds: trials.builds,
      secondsWorking: trials.working,
      causes: [],
      ...more,
    };
    return {
      lines: () => [...lines.slice(0, -1), `${lines.at(-1)} ${builds}`.trim()],
      json: () => json,
      failed: result !== 'found',
    };
  }
  function noStart(name: string, { verdict, detail }: Outcome): Answer {
    const what = { good: 'passes', bad: 'fails', broken: 'does not build', unknown: 'cannot be judged' }[verdict];
    const hint =
      verdict === 'broken' ? 'To find what breaks a build, leave out --test.' : 'So there is nothing to bisect.';
    const shown = verdict === 'good' ? [] : [...indented(detail.trim().split('\n').slice(0, 15)), ''];
    return answer(`${name === good ? 'good' : 'bad'} side ${what}`, [`${name} ${what}.`, ...shown, hint], { detail });
  }

  const first = await trials.judge({ chosen: [] }, candidates.length);
  if (first.verdict !== 'good') return noStart(good!, first);
  if ((await trials.judge({ chosen: all() }, candidates.length)).verdict !== 'bad') {
    const real = await trials.judge({ only: 1 }, candidates.length);
    if (real.verdict !== 'bad') return noStart(bad!, real);
    trials.withFunctions = true;
    candidates = await trials.plan();
    if ((await trials.judge({ chosen: all() }, candidates.length)).verdict !== 'bad')
      return answer('open', [
        `${good} passes and ${bad} fails, but not through any value of the config that can be carried over.`,
      ]);
  }

  const head = `${good} passes and ${bad} fails. They differ in ${candidates.length} value${candidates.length === 1 ? '' : 's'}.`;
  const { set, isSmallest } = await search(
    candidates.length,
    async (chosen, left) => (await trials.judge({ chosen }, left)).verdict,
  );
  const found = set.map((index) => candidates[index]!);
  if (!isSmallest) {
    const reason = `Trials that could not tell, or the limit of ${MOST_CAUSES} causes, leave it open. The cause is among these:`;
    return answer('open', [head, reason, '', ...rowsOf(found), '', ''], { left: found });
  }
  const rest = all().filter((index) => !set.includes(index));
  const { verdict } = rest.length === 0 ? first : await trials.judge({ chosen: rest }, set.length);
  const [these, them] = set.length === 1 ? ['this one change', 'it'] : [`these ${set.length} changes together`, 'them'];
  const without = {
    good: `and without ${them} ${bad} passes`,
    bad: `but without ${them} ${bad} still fails, so it has another cause too`,
  }[verdict as string];
  const end = `With ${these} ${good} fails, ${without ?? `but ${bad} cannot be judged without ${them}`}.`;
  return answer('found', [head, '', ...rowsOf(found), '', end], {
    causes: found,
    cures: without ? verdict === 'good' : null,
  });
}

export const bisect = {
  words: ['<good>', '<bad>'],
  flags: ['test'] as const,
  summary: 'the values that make one environment or config fail where another works',
  compiles: (): boolean => true,
  async run(question: Question, tool: readonly string[] | undefined): Promise<Output> {
    const { flags } = question;
    const words = question.words.slice(1);
    if (tool)
      throw new UsageError(
        'bisect builds configs of its own making, which a tool after -- cannot be given.',
        'Name two environments or two config files.',
      );
    if (words[0] === words[1]) throw new UsageError(`Both sides are ${words[0]}.`);
    if (flags.test?.trim() === '') throw new UsageError('--test is empty.');
    const journal = new Journal(process.cwd());
    journal.open();
    const trials = new Trials({ ...question }, words.map(sideOf), journal);
    return outputOf(
      await withCleanUp(
        () => bisectWith(trials, words),
        () => (showStatus(''), journal.close()),
      ),
      flags,
    );
  },
};
