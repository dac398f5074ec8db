import { dig, nest } from '../../../core/values';
import { kindOf, type Kind, type OptionEdit } from '../../../webpack/edits';
import { additionOf, SELECTABLE } from '../../../webpack/options';
import { runClosure } from '../closure';
import { inOrder } from '../compile';
import { closureOf, defineBlock } from '../define-block';
import { innerScope } from '../inner-scope';
import type { Evaluation, Statement } from '../scope';
import { runPrepending } from './prepend';
import { logWithChildren, selectionOf } from './selection';

function optionEditOf({ path = [], value, mode }: Statement, kind: Kind, { project, isHook }: Evaluation): OptionEdit {
  const addsToWhatIsInEffect = mode === 'prepend' || (mode === 'add' && isHook);
  return {
    scope: kind,
    ...additionOf(path, value, mode),
    ...(kind !== 'plugin' && (path[0] ?? 'options') === 'options' && { dir: project.dir }),
    ...(addsToWhatIsInEffect && dig(nest(path, value), ['resolve']) !== undefined && { keepsDefaults: true }),
  };
}

export const edit = defineBlock('edit', (call) => {
  const closure = closureOf(call, 2);
  const selection = selectionOf(call);
  const kind = kindOf(selection.selector);
  const scope = innerScope(call.scope, SELECTABLE[kind], 'edit');
  // `prepend` and `replace` reach into an edit, since it adds no item of its own.
  if (call.scope.mode === 'prepend') runPrepending(scope, closure);
  else runClosure({ ...scope, mode: call.scope.mode, replaced: new Set() }, closure);
  call.log({}).complete = (statement) => {
    const children = (statement.children = inOrder(scope));
    for (const child of children) if (child.path) child.spec = { $option: optionEditOf(child, kind, scope.evaluation) };
    logWithChildren(statement, call.scope, selection, '$editEach');
  };
});
