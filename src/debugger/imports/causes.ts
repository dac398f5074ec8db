// Why requests do not resolve. Each theory makes a guess, and the bundler says whether it holds.
import { show } from '../../core/wording';
import type { Effective } from '../compiler';
import { decidingOptions, resolveWith } from './deciding';
import type { Request } from './graph';
import { lastResort, THEORIES, type Cause, type Guess } from './theories';

/** Each different guess of a theory costs a compilation. */
const MOST_GUESSES = 30;

/** A value that the theories do not know of may be in the way, such as a restriction. */
async function byRemoval(subject: Effective, requests: readonly Request[]): Promise<(Cause | undefined)[]> {
  const outcomes = subject.given.config.resolve
    ? await resolveWith(subject.given, [{ $unset: ['resolve'] }], requests)
    : [];
  const sample = requests.find((_, index) => outcomes[index]?.kind === 'file');
  const [value] = sample ? await decidingOptions(subject.given, sample, { kind: 'missing', message: '' }) : [];
  const text = value && `It does without ${value.name}, which is ${show(value.value, 60)}.`;
  return requests.map((_, index) =>
    value && outcomes[index]?.kind === 'file'
      ? { key: value.name, text: text!, path: value.path!, source: value.source }
      : undefined,
  );
}

/** For each request that does not resolve, its cause. Requests with one cause have the same key. */
export async function causesOf(subject: Effective, requests: readonly Request[]): Promise<Cause[]> {
  const causes = new Map<Request, Cause>();
  const open = (): Request[] => requests.filter((request) => !causes.has(request));
  for (const theory of THEORIES) {
    const guessFor = theory(subject);
    const trials = new Map<string, [Request, Guess][]>();
    for (const request of open()) {
      for (const guess of guessFor(request)) {
        const key = show(guess.spec, 10_000);
        if (!trials.has(key)) trials.set(key, []);
        trials.get(key)!.push([request, guess]);
      }
    }
    for (const trial of [...trials.values()].slice(0, MOST_GUESSES)) {
      const guesses = trial.filter(([request]) => !causes.has(request));
      const asked = guesses.map(([request, guess]) => ({ ...request, request: guess.request ?? request.request }));
      const outcomes = await resolveWith(subject.given, [trial[0]![1].spec], asked);
      guesses.forEach(([request, guess], index) => {
        const outcome = outcomes[index];
        if (outcome && outcome.kind !== 'missing') causes.set(request, guess.cause(outcome.name ?? ''));
      });
    }
  }
  const rest = open();
  const found = await byRemoval(subject, rest);
  const guessLast = lastResort(subject);
  rest.forEach((request, index) => causes.set(request, found[index] ?? guessLast(request)));
  return requests.map((request) => causes.get(request)!);
}
