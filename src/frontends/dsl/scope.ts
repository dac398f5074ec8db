import type { Draft, Reducer, SpecContext } from '../../core/engine';
import type { Entry, Priority } from '../../core/log';
import { captureCallSite, type Site } from '../../core/source';
import { MAX_ENTRIES, tooManyEntries, type Fields, type Path, type Spec } from '../../core/values';
import type { Kind, Selection } from '../../webpack/edits';
import type { Mode, Shape } from '../../webpack/options';
import type { Project } from '../../webpack/project';
import type { LoadedFiles, ScriptFiles } from '../loading';
import type { Situation } from './environment';
import type { ScriptContext } from './request';
import type { Variables } from './variables';

/** One run of a script. */
export interface Evaluation {
  project: Project;
  /** The names of the `environments` option. */
  environments: readonly string[];
  /** What the script is told, and which of it it has asked for, through `context`. */
  situation: Situation;
  asked: Set<'env' | 'mode'>;
  context: ScriptContext;
  variables: Variables;
  /** The globals beside the blocks. */
  globals: Readonly<Fields>;
  specContext: SpecContext;
  /** How many blocks were called, and how many entries they made. */
  calls: number;
  entries: number;
  /** A `ScriptLoading`. To import that type would make a cycle through the blocks. */
  loading: {
    files: ScriptFiles;
    loaded: LoadedFiles[];
    nested: LoadedFiles[];
    noteUse(): void;
    during<T>(work: () => T): T;
  };
  isHook: boolean;
  /** Checks that need the finished config. */
  checks: (() => void)[];
  /** Each use of a global that people take for a value. */
  reads: { name: string; site: Site; isCalled: boolean }[];
  /** The calls of `disable`, each with the named blocks around it, and at the script's end, those that count. */
  disablings: { name: string; site: Site; within: readonly string[] }[];
  disabled: Map<string, Site>;
}

/** The named blocks around a place in the script. */
export interface InBlock {
  /** Outermost first. */
  names: readonly string[];
  /** The line that called the outermost. */
  caller: Site;
  /** With the commands that they bring. */
  specContext: SpecContext;
}

/** What a block asked for. It becomes a log entry once it is in order, and its spec can be worked out. */
export interface Statement extends Entry {
  /** The option that it gives a value to. Without a path, the spec is known from the start. */
  path: Path | undefined;
  value: unknown;
  mode: Mode;
  /** The options that the `replace` around it has already dropped. */
  replaced: Set<string> | undefined;
  inBlock: InBlock | undefined;
  /** Works in what its closure has recorded. That waits for the script's end, as a later line may disable a part of it. */
  complete: ((statement: Statement) => void) | undefined;
  selections?: readonly Selection[];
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
  inBlock: InBlock | undefined;
}

export const running: {
  /** Unset while no closure may call blocks. */
  scope: Scope | undefined;
  evaluation: Evaluation | undefined;
  depth: number;
} = { scope: undefined, evaluation: undefined, depth: 0 };

const EMPTY_SPEC: Spec = Object.freeze({});

/** Leaves a statement in the log, with no effect. */
export function skip(statement: Statement, skipped: string): void {
  const idle = { path: undefined, value: undefined, complete: undefined, plan: undefined, run: undefined };
  Object.assign(statement, { ...idle, spec: EMPTY_SPEC, unconditional: false, skipped });
}

/** Captures the line that called `callee`, and inside a named block, the line that called that too. */
export function siteIn(scope: Scope | undefined, callee: (...args: never[]) => unknown, frames?: number): Site {
  const site = captureCallSite(callee, frames);
  if (scope?.inBlock) site.calledFrom = scope.inBlock.caller;
  return site;
}

export function specContextIn({ inBlock, evaluation }: Scope): SpecContext {
  return (inBlock ?? evaluation).specContext;
}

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
    return (this.knownSite ??= siteIn(this.scope, this.block));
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
      inBlock: scope.inBlock,
      complete: undefined,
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
