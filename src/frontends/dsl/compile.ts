import { Reducer } from '../../core/engine';
import { inPriorityOrder, type Entry } from '../../core/log';
import { SpecError } from '../../core/values';
import { namedCommands } from '../../webpack/commands';
import { NoMatch, select, type Selected } from '../../webpack/edits';
import { specForOption, type Shape } from '../../webpack/options';
import { running, type Statement } from './scope';

/** Puts statements in the order in which they apply. In a `replace`, only the first for each option drops anything. */
export function inOrder(statements: readonly Statement[]): readonly Statement[] {
  const ordered = inPriorityOrder(statements);
  for (const statement of ordered) {
    const { mode, path, replaced } = statement;
    if (mode !== 'replace' || !path || !replaced) continue;
    if (path.some((_, depth) => replaced.has(JSON.stringify(path.slice(0, depth + 1))))) statement.mode = 'add';
    else replaced.add(JSON.stringify(path));
  }
  return ordered;
}

function apply(statement: Statement, root: Shape, reducer: Reducer): void {
  if (statement.run) return statement.run(reducer);
  try {
    if (statement.plan) statement.spec = statement.plan(reducer.draft);
    else if (statement.path)
      statement.spec = specForOption(root, reducer.draft, statement.path, statement.value, statement.mode);
  } catch (thrown) {
    throw reducer.blame(thrown, statement);
  }
  reducer.add(statement);
}

/** If a selector failed only because it came too early, an error that says so. */
function tooEarly(failed: Statement, later: readonly Statement[], root: Shape, reducer: Reducer): unknown {
  const attempt = <T>(work: () => T): T | Error => {
    try {
      return work();
    } catch (thrown) {
      return thrown as Error;
    }
  };
  const look = (): Selected[] | Error => attempt(() => select(reducer.draft, failed.selection!));
  const missed = look();
  if (!(missed instanceof NoMatch)) return undefined;
  for (const statement of later) if (!statement.selection) attempt(() => apply(statement, root, reducer));
  const found = look();
  if (found instanceof Error) return undefined;
  const hint = `${missed.details.hint}\nA later entry adds a match. To wait for it, write doLast(() => ${failed.block.split('.').pop()}(...)).`;
  return reducer.blame(
    new SpecError(missed.message, { hint, obstacle: { path: found[0]!.path, label: 'added later at' } }),
    failed,
  );
}

/** Turns statements into entries and applies them, each spec fitted to what the earlier ones have made. */
export function compile(statements: readonly Statement[], root: Shape, rootName?: string, base?: Entry): Reducer {
  const reducer = new Reducer({ named: namedCommands, rootName });
  if (base) reducer.add(base);
  const ordered = inOrder(statements);
  const { scope } = running;
  running.scope = undefined;
  let position = 0;
  try {
    for (; position < ordered.length; position++) apply(ordered[position]!, root, reducer);
    return reducer;
  } catch (thrown) {
    const failed = ordered[position]!;
    throw (failed.selection && tooEarly(failed, ordered.slice(position + 1), root, reducer)) ?? thrown;
  } finally {
    running.scope = scope;
  }
}
