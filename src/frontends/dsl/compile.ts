import { Reducer } from '../../core/engine';
import { formatPortably } from '../../core/lines';
import { inPriorityOrder, type Entry } from '../../core/log';
import { locate, ownLine } from '../../core/source';
import { dig, SpecError, startsWith, toList, type Path } from '../../core/values';
import { namedCommands } from '../../webpack/commands';
import { NoMatch, select, type Selected } from '../../webpack/edits';
import { CONFIG, keepingDefaults, specForOption } from '../../webpack/options';
import { withClasses } from './plugin-classes';
import { skip, type Scope, type Statement } from './scope';

/** Skips a statement of a disabled block, and completes any other. */
function settle(statement: Statement, { evaluation: { disabled, project } }: Scope): void {
  const { inBlock, complete } = statement;
  const name = disabled.size > 0 ? inBlock?.names.find((each) => disabled.has(each)) : undefined;
  if (name !== undefined)
    return skip(statement, `${name} is disabled at ${formatPortably(ownLine(disabled.get(name)), project.dir)}`);
  statement.complete = undefined;
  try {
    complete?.(statement);
  } catch (thrown) {
    throw locate(thrown, statement.site);
  }
}

/** A scope's statements in the order in which they apply. In a `replace`, only the first for each option drops anything. */
export function inOrder(scope: Scope): readonly Statement[] {
  const ordered = inPriorityOrder(scope.statements);
  for (const statement of ordered) {
    settle(statement, scope);
    const { mode, path, replaced } = statement;
    if (mode !== 'replace' || !path || !replaced) continue;
    if (path.some((_, depth) => replaced.has(JSON.stringify(path.slice(0, depth + 1))))) statement.mode = 'add';
    else replaced.add(JSON.stringify(path));
  }
  return ordered;
}

/** `prepend` adds to what is in effect, and so does any addition that a hook makes to the framework's config. */
function valueToAdd({ value, mode }: Statement, path: Path, scope: Scope, { draft }: Reducer): unknown {
  if (mode !== 'prepend' && !(mode === 'add' && scope.evaluation.isHook && scope.root === CONFIG)) return value;
  const isGiven = (list: Path, item: string): boolean =>
    scope.statements.some(
      (other) =>
        other.path &&
        startsWith(list, other.path) &&
        toList(dig(other.value, list.slice(other.path.length))).includes(item),
    );
  return keepingDefaults(scope.root, draft, { path, value, mode }, { isGiven, project: scope.evaluation.project });
}

function apply(statement: Statement, scope: Scope, reducer: Reducer): void {
  if (statement.run) return statement.run(reducer);
  const { path, mode } = statement;
  try {
    if (statement.plan) statement.spec = statement.plan(reducer.draft);
    else if (path)
      statement.spec = specForOption(
        scope.root,
        reducer.draft,
        path,
        valueToAdd(statement, path, scope, reducer),
        mode,
      );
  } catch (thrown) {
    throw reducer.blame(thrown, statement);
  }
  reducer.add(statement);
}

function attempt<T>(work: () => T): T | Error {
  try {
    return work();
  } catch (thrown) {
    return thrown as Error;
  }
}

/** If a selector failed only because it came too early, an error that says so. */
function tooEarly(failed: Statement, later: readonly Statement[], scope: Scope, reducer: Reducer): unknown {
  const { draft } = reducer;
  const looks = failed.selections!.map(
    (selection) => (): Selected[] | Error => attempt(() => select(draft, withClasses(selection, draft, scope))),
  );
  const look = looks.find((each) => each() instanceof NoMatch);
  if (!look) return undefined;
  const missed = look() as NoMatch;
  for (const statement of later) if (!statement.selections) attempt(() => apply(statement, scope, reducer));
  const found = look();
  if (found instanceof Error) return undefined;
  const hint = `${missed.details.hint}\nA later entry adds a match. To wait for it, write doLast(() => ${failed.block.split('.').pop()}(...)).`;
  return reducer.blame(
    new SpecError(missed.message, { hint, obstacle: { path: found[0]!.path, label: 'added later at' } }),
    failed,
  );
}

function startFrom(base: Entry | undefined, rootName?: string): Reducer {
  return new Reducer({ named: namedCommands, rootName }).addAll(base ? [base] : []);
}

/** Turns a scope's statements into entries and applies them, each spec fitted to what the earlier ones have made. */
export function compile(scope: Scope, rootName?: string, base?: Entry): Reducer {
  const reducer = startFrom(base, rootName);
  const ordered = inOrder(scope);
  let position = 0;
  try {
    for (; position < ordered.length; position++) apply(ordered[position]!, scope, reducer);
    return reducer;
  } catch (thrown) {
    const failed = ordered[position]!;
    throw (failed.selections && tooEarly(failed, ordered.slice(position + 1), scope, reducer)) ?? thrown;
  }
}

/** What can be applied of a script that has failed. */
export function compileWhatWorks(scope: Scope, base: Entry | undefined): Reducer {
  const reducer = startFrom(base);
  for (const statement of inPriorityOrder(scope.statements)) {
    attempt(() => {
      settle(statement, scope);
      apply(statement, scope, reducer);
    });
  }
  return reducer;
}
