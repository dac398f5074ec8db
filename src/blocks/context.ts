import type { RuleSetRule } from 'webpack';
import { copy, type Fields, type Setting } from '../engine';
import { loadBundler } from '../webpack';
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

/** The same context, with a `match` of its own. What a block stores in it is shared with all others. */
export function withMatch(context: Context, match: RuleSetRule | undefined, onRead?: () => void): Context {
  return new Proxy(context, {
    has: (target, key) => (key === 'match' && match !== undefined) || key in target,
    get(target, key) {
      if (key !== 'match') return Reflect.get(target, key);
      onRead?.();
      return match;
    },
  });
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
export function replayedWith(context: Context): NonNullable<Setting['around']> {
  const then = copy(dataOf(context));
  let replaying = false;
  return (call) => {
    if (!replaying) {
      replaying = true;
      return call();
    }
    const now = dataOf(context);
    refill(context, copy(then));
    try {
      return call();
    } finally {
      refill(context, now);
    }
  };
}
