import type { Draft, Reducer, SpecContext } from '../../core/engine';
import type { Entry, Priority } from '../../core/log';
import { captureCallSite, type Site } from '../../core/source';
import { MAX_ENTRIES, tooManyEntries, type Path, type Spec } from '../../core/values';
import type { Kind, Selection } from '../../webpack/edits';
import type { Mode, Shape } from '../../webpack/options';
import type { Project } from '../../webpack/project';
import type { ScriptFiles } from '../loading';

/** One run of a script. */
export interface Evaluation {
  project: Project;
  env: string | undefined;
  specContext: SpecContext;
  /** How many blocks were called, and how many entries they made. */
  calls: number;
  entries: number;
  loading: { files: ScriptFiles; noteUse(): void };
  isHook: boolean;
  /** Checks that need the finished config. */
  checks: (() => void)[];
}

/** What a block asked for. It becomes a log entry once it is in order, and its spec can be worked out. */
export interface Statement extends Entry {
  /** The option that it gives a value to. Without a path, the spec is known from the start. */
  path: Path | undefined;
  value: unknown;
  mode: Mode;
  /** The options that the `replace` around it has already dropped. */
  replaced: Set<string> | undefined;
  selection?: Selection;
  /** Works out the spec from the config as it is by then. */
  plan?: (config: Draft) => Spec;
  /** Adds entries of its own, in place of the statement. */
  run?: (reducer: Reducer) => void;
}

/** Where a closure stands. */
export interface Scope {
  evaluation: Evaluation;
  /** Collects the statements about the config, or about the rule, loader or plugin being built or edited. */
  statements: Statement[];
  /** The shape of that value. */
  root: Shape;
  /** From there to the closure's option, which has this `shape`. */
  path: Path;
  shape: Shape;
  /** The name of the closure's block, and what goes before the names of its entries. */
  name: string;
  prefix: string;
  /** In `before` and `after`, the kind of item that may be added. */
  beside: Kind | undefined;
  priority: Priority;
  via: readonly string[];
  conditional: boolean;
  mode: Mode;
  /** Whether a `prepend` further out will put the statements in order. */
  prepending: boolean;
  replaced: Set<string> | undefined;
  /** The line that called the outermost named block. */
  caller: Site | undefined;
}

export const running: {
  /** Unset while no closure may call blocks. */
  scope: Scope | undefined;
  evaluation: Evaluation | undefined;
  depth: number;
} = { scope: undefined, evaluation: undefined, depth: 0 };

const EMPTY_SPEC: Spec = Object.freeze({});

/** One call of a block. */
export class Call {
  constructor(
    readonly name: string,
    readonly args: unknown[],
    readonly scope: Scope,
    private readonly block: (...args: never[]) => unknown,
    private knownSite: Site | undefined,
  ) {}

  /** The line of the call. Many closures never need theirs, so it is captured on demand, while the call lasts. */
  get site(): Site {
    return (this.knownSite ??= captureCallSite(this.block));
  }

  /** The same call, recording into another scope. */
  in(scope: Scope): Call {
    return new Call(this.name, this.args, scope, this.block, this.site);
  }

  /** Records that the option at `path` is given `value`. */
  logOption(path: Path | undefined, value: unknown, block = this.scope.prefix + this.name): Statement {
    const { scope } = this;
    if (++scope.evaluation.entries > MAX_ENTRIES) throw tooManyEntries();
    const statement: Statement = {
      block,
      spec: EMPTY_SPEC,
      priority: scope.priority,
      via: scope.via,
      site: this.site,
      children: undefined,
      skipped: undefined,
      unconditional: path !== undefined && !scope.conditional && scope.mode === 'add' && scope.priority.length === 0,
      path,
      value,
      mode: scope.mode,
      replaced: scope.replaced,
    };
    scope.statements.push(statement);
    return statement;
  }

  /** Records a spec that is relative to the scope's root. */
  log(spec: Spec): Statement {
    const statement = this.logOption(undefined, undefined);
    statement.spec = spec;
    return statement;
  }
}
