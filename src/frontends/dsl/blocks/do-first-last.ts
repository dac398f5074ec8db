import { runClosure } from '../closure';
import { closureOf, defineBlock, type Block } from '../define-block';

function priorityBlock(name: string, priority: 'first' | 'last'): Block {
  return defineBlock(name, (call) => {
    runClosure({ ...call.scope, priority: [...call.scope.priority, priority] }, closureOf(call, 1));
  });
}

export const doFirst = priorityBlock('doFirst', 'first');
export const doLast = priorityBlock('doLast', 'last');
