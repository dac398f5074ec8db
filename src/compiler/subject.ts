import { blameOf, namedCommands } from '../commands';
import { NONE, Reducer, type Entry } from '../engine';
import type { Blame } from '../history';
import type { Project } from '../project';
import { once, type Fields, type Spec } from '../values';
import { constructPlugins } from '../webpack';

/** A config that is asked about. */
export interface Subject {
  config: Fields;
  log: readonly Entry[];
  blame: Blame;
  project: Project;
}

export function subjectOf<T extends Omit<Subject, 'blame'>>(taken: T): T & Subject {
  const blame = once(() => blameOf(taken.log));
  return Object.defineProperty({ ...taken }, 'blame', { get: blame }) as T & Subject;
}

export function entryOf(block: string, spec: Spec): Entry {
  return { block, spec, priority: NONE, via: NONE };
}

/** What the config would be with these entries at the end of its log. Every "what if" of the debugger is this. */
export function withEntries({ config, log, project }: Subject, entries: readonly Entry[]): Subject {
  const reducer = new Reducer({ named: namedCommands });
  reducer.resume(log, config);
  constructPlugins(reducer.addAll(entries));
  return subjectOf({ config: reducer.draft.read() as Fields, log: reducer.log, project });
}
