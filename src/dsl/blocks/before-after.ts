import { toList } from '../../engine';
import { CONFIG, kindOf, shapeAt } from '../../webpack';
import { runClosure } from '../closure';
import { inOrder } from '../compile';
import { closureOf, defineBlock, type Block } from '../define-block';
import { innerScope } from '../inner-scope';
import { logSelection, selectionOf } from './selection';

const LISTS = { rule: ['module', 'rules'], loader: ['module', 'rules', 0, 'use'], plugin: ['plugins'] };

function besideBlock(name: string, command: string): Block {
  return defineBlock(name, (call) => {
    const closure = closureOf(call, 2);
    const selection = selectionOf(call);
    const kind = kindOf(selection.selector);
    // The items go in as written, so a `prepend` among them has nothing to turn around.
    const scope = { ...innerScope(call.scope, shapeAt(CONFIG, LISTS[kind]), name), beside: kind, prepending: true };
    runClosure(scope, closure);
    const children = inOrder(scope.statements);
    for (const child of children) if (child.path) child.spec = { $push: toList(child.value) };
    logSelection(call, command, selection, children);
  });
}

export const before = besideBlock('before', '$beforeEach');
export const after = besideBlock('after', '$afterEach');
