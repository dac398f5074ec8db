import { Reducer } from '../../core/engine';
import { NONE, type Entry } from '../../core/log';
import type { Site } from '../../core/source';
import { copy, snapshot, type Spec } from '../../core/values';
import { namedCommands } from '../../webpack/commands';
import type { Origin, Run, Update } from './protocol';

export type Step = (run: Run) => void;

const steps = new WeakMap<Update, Step>();

export function stepOf(update: Update): Step | undefined {
  return steps.get(update);
}

export function siteOf({ caller, origin }: Run): Site | undefined {
  return caller ?? origin.site;
}

export function entryOf(run: Run, spec: Spec): Entry {
  const { origin, priority, via } = run;
  return {
    // The name of a user's own block is read from the source, so that waits until someone asks.
    get block() {
      return origin.name;
    },
    ...{ spec, priority, via, site: siteOf(run) },
  };
}

export function log(run: Run, spec: Spec): void {
  run.reducer.add(entryOf(run, spec));
}

export function currentEnv(): string {
  return process.env.NODE_ENV?.trim().toLowerCase() || 'development';
}

/** A run that no script or preset has set up. */
export function newRun(origin: Origin): Run {
  const [dir, env] = [process.cwd(), currentEnv()];
  return {
    reducer: new Reducer({ named: namedCommands }),
    project: { dir, bundler: 'webpack' },
    homes: [dir],
    env: () => env,
    defers: false,
    loaders: new Map(),
    priority: NONE,
    via: NONE,
    origin,
    caller: undefined,
  };
}

/**
 * An update function that the runner knows, and logs as data.
 * It still works when a block calls it on a config by hand, as published ones do.
 */
export function logged(step: Step): Update {
  const update: Update = (config) => {
    const run = { ...newRun({ name: 'block', site: undefined }), ...surrounding.settings };
    run.reducer.resume([], snapshot(config));
    step(run);
    return copy(run.reducer.draft.read()) as typeof config;
  };
  steps.set(update, step);
  return update;
}

/** While a block's own update function runs, what the updates that it calls by hand take over from its run. */
export const surrounding: { settings: Omit<Run, 'reducer'> | undefined } = { settings: undefined };
