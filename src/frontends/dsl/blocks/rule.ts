import { isFunction, isPlain, SpecError } from '../../../core/values';
import { show } from '../../../core/wording';
import { SELECTABLE } from '../../../webpack/options';
import { defineBlock } from '../define-block';
import { listOf } from './list-of';
import { addItem, logCopy } from './option';

export const rule = defineBlock('rule', (call) => {
  const { args } = call;
  const { shape, path } = listOf(call, 'rule', 'rules');
  const last = args.at(-1);
  if (isFunction(last) && args.length <= 2) {
    return addItem(call, { shape: SELECTABLE.rule, path }, args.length === 2 ? args[0] : undefined, last, (built) => [
      built,
    ]);
  }
  const rules = args.flat().filter(Boolean);
  const wrong = rules.find((each) => !isPlain(each) && each !== '...');
  if (wrong || args.length === 0) {
    throw new SpecError(`rule() takes a closure or an object, not ${wrong ? show(wrong, 40) : 'nothing'}.`, {
      hint: "Write: rule(() => { test(/\\.css$/); use('css-loader') })",
    });
  }
  if (rules.length > 0) logCopy(call, { shape, path }, rules);
});
