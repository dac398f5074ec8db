import { SpecError } from '../../values';
import { defineBlock, needTopLevel } from '../define-block';
import * as lazy from '../lazy';

/** Runs functional blocks, at the point in the log where the call stands. */
export const blocks = defineBlock('blocks', (call) => {
  needTopLevel(call);
  if (call.scope.mode !== 'add') {
    throw new SpecError(`${call.scope.mode}() does not reach into functional blocks.`, {
      hint: 'To run them earlier, there is doFirst().',
    });
  }
  const { evaluation, priority, via, caller } = call.scope;
  const list = lazy.functionalBlocks().checkBlocks('blocks', call.args[0]);
  const { site } = call;
  call.log({}).run = (reducer) => {
    const { project, env } = evaluation;
    evaluation.checks.push(
      lazy.functionalBlocks().runBlocks(list, reducer, { project, env, priority, via, site, caller }),
    );
  };
});
