import type { RuleSetRule } from 'webpack';
import { toList } from '../../core/values';
import { applyBlock } from './apply';
import { withMatch } from './context';
import { originOf } from './origins';
import type { Block, Context, PostHook, PreHook, Run } from './protocol';
import { currentEnv, logged, newRun } from './steps';

type Kind = 'pre' | 'post';

/** What a block that holds others does to them. */
export interface Enclosure {
  /** Its word in the log's `via`. */
  label?: string;
  match?: RuleSetRule;
  /** Why the blocks inside do not run in this environment, if they do not. */
  skipped?(env: string): string | undefined;
  /** Whether its own line answers for the blocks inside. */
  answers?: boolean;
}

export function enter(run: Run, { label, answers }: Enclosure): Run {
  return {
    ...run,
    via: label ? [...run.via, label] : run.via,
    caller: run.caller ?? (answers ? run.origin.site : undefined),
  };
}

/** The hooks that stand in for those of an enclosure's blocks. The runner looks through them. */
const enclosed = new WeakMap<object, { list: readonly Block[]; enclosure: Enclosure }>();

/** For each hook that has run, the matches that it has seen, or `true` if it does not look at them. */
type Done = Map<unknown, true | Set<unknown>>;

function runHook(
  kind: Kind,
  hook: PreHook | PostHook,
  context: Context,
  match: RuleSetRule | undefined,
  run: Run,
  done: Done,
): void {
  const seen = done.get(hook);
  if (seen === true || seen?.has(match)) return;
  let looked = false;
  const work = (): unknown =>
    kind === 'pre' ? (hook as PreHook)(context) : applyBlock(hook as PostHook, context, run);
  withMatch(context, match, work, () => (looked = true));
  done.set(hook, looked ? (seen ?? new Set()).add(match) : true);
}

/** Runs each hook once. One that reads `context.match` runs once for each `match()` that it is in. */
export function runHooks(
  kind: Kind,
  list: readonly Block[],
  context: Context,
  run: Run,
  match?: RuleSetRule,
  done: Done = new Map(),
): void {
  list.forEach((block, index) => {
    const own = { ...run, origin: originOf(list, index, run.origin.site) };
    for (const hook of toList<PreHook | PostHook>(block[kind] ?? [])) {
      const inner = enclosed.get(hook);
      if (!inner) runHook(kind, hook, context, match, own, done);
      else if (!inner.enclosure.skipped?.(run.env())) {
        runHooks(kind, inner.list, context, enter(own, inner.enclosure), inner.enclosure.match ?? match, done);
      }
    }
  });
}

/** The `pre` and `post` of a block that holds others. They also work when code other than the runner calls them. */
export function hooksOf(list: readonly Block[], enclosure: Enclosure): Required<Pick<Block, Kind>> {
  const active = (): readonly Block[] => (enclosure.skipped?.(currentEnv()) ? [] : list);
  const pre: PreHook = (context) =>
    runHooks('pre', active(), context, newRun({ name: 'block', site: undefined }), enclosure.match ?? context.match);
  const post: PostHook = (context) =>
    logged((run) => runHooks('post', active(), context, run, enclosure.match ?? context.match));
  for (const hook of [pre, post]) enclosed.set(hook, { list, enclosure });
  return { pre: [pre], post: [post] };
}
