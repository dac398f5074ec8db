import { isPlain } from '../../engine';
import { addsItems, mergesByKey, shapeAt, type Shape } from '../../webpack';
import { runClosure } from '../closure';
import { closureOf, defineBlock } from '../define-block';
import type { Scope, Statement } from '../scope';

/** One statement for each list and each single value that an object holds. */
function split(statement: Statement, root: Shape): Statement[] {
  const { path, value, mode } = statement;
  if (mode !== 'prepend' || !path || path.length > 12 || !isPlain(value) || !mergesByKey(shapeAt(root, path)))
    return [statement];
  const keys = Object.keys(value).filter((key) => value[key] !== undefined);
  if (keys.length === 0) return [statement];
  return keys.flatMap((key) => split({ ...statement, path: [...path, key], value: value[key] }, root));
}

/**
 * Runs a closure whose lists grow at the front. Each `$unshift` goes before the last one, so the statements for one
 * list are logged in reverse, and their items end up as written.
 */
export function runPrepending(scope: Scope, closure: () => unknown): void {
  const recorded: Statement[] = [];
  runClosure({ ...scope, statements: recorded, mode: 'prepend', prepending: true }, closure);
  const statements = recorded.flatMap((statement) => split(statement, scope.root));
  const listKeys = statements.map(({ mode, path, value }) =>
    mode === 'prepend' && path && addsItems(shapeAt(scope.root, path), value) ? JSON.stringify(path) : undefined,
  );
  const lists = new Map<string | undefined, Statement[]>();
  listKeys.forEach((key, index) => (lists.get(key) ?? lists.set(key, []).get(key)!).push(statements[index]!));
  listKeys.forEach((key, index) =>
    scope.statements.push(key === undefined ? statements[index]! : lists.get(key)!.pop()!),
  );
}

export const prepend = defineBlock('prepend', (call) => {
  const closure = closureOf(call, 1);
  if (call.scope.prepending) runClosure({ ...call.scope, mode: 'prepend' }, closure);
  else runPrepending(call.scope, closure);
});
