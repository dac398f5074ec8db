import type { Source } from '../lines';
import { ownLine, sourceOf, type Lines, type Site } from '../source';
import type { Path, Spec } from '../values';
import type { Priority } from './priority';

/** One thing that an entry did, which can be done again without its code. */
export interface EffectStep {
  /** From the config's root. */
  spec?: Spec;
  /** In place of a spec: a field that a function changed inside an instance, which has that change already. */
  inside?: { path: Path; before: unknown; after: unknown };
  /** The indices that lead to the child of the entry that did it. */
  child?: number[] | undefined;
}

export interface LogEntry {
  /** The block that made the entry: `entry`, `output.filename`, `merge`. */
  block: string;
  /** From the config's root; `{}` when skipped. */
  spec: Spec;
  /** In a saved log: what `spec` did, where that took more than data. It is applied in its place. */
  effect?: EffectStep[];
  /** Outermost first. */
  priority: ('first' | 'last')[];
  /** The user's line, through source maps. */
  source?: Source;
  /** If `source` calls a named block: the line inside that block. */
  definedAt?: Source;
  /** The named blocks and conditions around it. */
  via: string[];
  /** How a rule or loader was built, with specs relative to it. */
  children?: LogEntry[];
  /** Why it did not run. */
  skipped?: string;
}

/** A log entry as the engine keeps it: the line is not read yet, and the lists are shared with its neighbours. */
export interface Entry extends Lines {
  block: string;
  spec: Spec;
  effect?: readonly EffectStep[] | undefined;
  priority: Priority;
  via: readonly string[];
  site?: Site | undefined;
  children?: readonly Entry[] | undefined;
  skipped?: string | undefined;
  /** It simply gives a value, with no condition, priority or command to show that it means to override one. */
  unconditional?: boolean;
}

export const NONE: readonly never[] = Object.freeze([]);

const SITE = Symbol('site');

function lazyLine(key: keyof Lines, read: typeof sourceOf): PropertyDescriptor & ThisType<{ [SITE]: Site }> {
  return {
    enumerable: true,
    configurable: true,
    get() {
      return read(this[SITE]);
    },
    set(value: Source) {
      Object.defineProperty(this, key, { value, writable: true });
    },
  };
}

const [lazySource, lazyDefinition] = [lazyLine('source', sourceOf), lazyLine('definedAt', ownLine)];

/** The entry as users see it. Its lines are still read on demand. */
export function publish(entry: Entry): LogEntry {
  const published: LogEntry = {
    block: entry.block,
    spec: entry.spec,
    priority: [...entry.priority],
    via: [...entry.via],
  };
  if (entry.site) {
    Object.defineProperty(published, SITE, { value: entry.site });
    Object.defineProperty(published, 'source', lazySource);
    if (entry.site.calledFrom) Object.defineProperty(published, 'definedAt', lazyDefinition);
  }
  if (entry.children) published.children = entry.children.map(publish);
  if (entry.skipped !== undefined) published.skipped = entry.skipped;
  return published;
}
