import { kindOf, type OptionEdit } from '../../../webpack/edits';
import { SELECTABLE } from '../../../webpack/options';
import { runClosure } from '../closure';
import { inOrder } from '../compile';
import { closureOf, defineBlock } from '../define-block';
import { innerScope } from '../inner-scope';
import { runPrepending } from './prepend';
import { logSelection, selectionOf } from './selection';

export const edit = defineBlock('edit', (call) => {
  const closure = closureOf(call, 2);
  const selection = selectionOf(call);
  const kind = kindOf(selection.selector);
  const scope = innerScope(call.scope, SELECTABLE[kind], 'edit');
  // `prepend` and `replace` reach into an edit, since it adds no item of its own.
  if (call.scope.mode === 'prepend') runPrepending(scope, closure);
  else runClosure({ ...scope, mode: call.scope.mode, replaced: new Set() }, closure);
  const children = inOrder(scope.statements);
  for (const child of children) {
    const { path, value, mode } = child;
    if (!path) continue;
    const option: OptionEdit = {
      scope: kind,
      path,
      ...(mode !== 'remove' && { value }),
      ...(mode !== 'add' && { mode }),
      ...(kind !== 'plugin' && (path[0] ?? 'options') === 'options' && { dir: scope.evaluation.project.dir }),
    };
    child.spec = { $option: option };
  }
  logSelection(call, '$editEach', selection, children);
});
