import type { RuleSetRule } from 'webpack';
import type { SpecContext } from '../../core/engine';
import { copy, type Fields } from '../../core/values';
import { loadBundler } from '../../webpack/project';
import type { Context, Run } from './protocol';

const LAZY = ['webpack', 'webpackVersion'];

/** The object that the blocks of one run share. webpack is loaded only if one of them asks for it. */
export function createContext({ project }: Run): Context {
  let bundler: Fields | undefined;
  const load = (): Fields => (bundler ??= loadBundler(project));
  return {
    get webpack() {
      return load() as unknown as Context['webpack'];
    },
    set webpack(given) {
      bundler = given as unknown as Fields;
    },
    get webpackVersion() {
      const raw = String(load().version);
      const [major = 0, minor = 0, patch = 0] = raw.split('.').map((part) => parseInt(part, 10));
      return { major, minor, patch, prerelease: raw.split('-')[1] ?? '', raw };
    },
  };
}

/** For each context, the `match` of the block that runs, and who is told when a block reads it. */
const matches = new WeakMap<Context, { match: RuleSetRule | undefined; onRead?: (() => void) | undefined }>();

/** Runs `work` with a `match` in the context. It is the same object throughout, so blocks can keep state by it. */
export function withMatch<T>(context: Context, match: RuleSetRule | undefined, work: () => T, onRead?: () => void): T {
  const outer = matches.get(context) ?? { match: context.match };
  const become = (now: typeof outer): void => {
    matches.set(context, now);
    const get = (): unknown => (now.onRead?.(), now.match);
    if (!now.match && !now.onRead) delete context.match;
    else Object.defineProperty(context, 'match', { get, set: (given) => (now.match = given), configurable: true });
  };
  become({ match, onRead });
  try {
    return work();
  } finally {
    become(outer);
  }
}

function dataOf(context: Context): Fields {
  return Object.fromEntries(
    Object.keys(context)
      .filter((key) => !LAZY.includes(key))
      .map((key) => [key, context[key]]),
  );
}

function refill(context: Context, data: Fields): void {
  for (const key of Object.keys(dataOf(context))) delete context[key];
  Object.assign(context, data);
}

/** An update function may read and change the context. A replay of the log shows it the context as it is now. */
export function replayedWith(context: Context): NonNullable<SpecContext['around']> {
  const then = copy(dataOf(context));
  const match = matches.get(context)?.match;
  let replaying = false;
  return (call) => {
    if (!replaying) {
      replaying = true;
      return call();
    }
    const now = dataOf(context);
    refill(context, copy(then));
    try {
      return withMatch(context, match, call);
    } finally {
      refill(context, now);
    }
  };
}
