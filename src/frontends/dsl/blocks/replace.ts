import { runClosure } from '../closure';
import { closureOf, defineBlock } from '../define-block';

export const replace = defineBlock('replace', (call) => {
  runClosure({ ...call.scope, mode: 'replace', replaced: new Set() }, closureOf(call, 1));
});
