import { isFunction, isPlain, Refusal, show } from '../../engine';
import { SELECTABLE } from '../../webpack';
import { defineBlock } from '../define-block';
import { listOf } from './list-of';
import { buildItem, intake } from './option';

export const rule = defineBlock('rule', (call) => {
  const { args } = call;
  const { shape, path } = listOf(call, 'rule', 'rules');
  const last = args.at(-1);
  if (isFunction(last) && args.length <= 2) {
    const built = buildItem(call, SELECTABLE.rule, args.length === 2 ? args[0] : undefined, last)!;
    // A rule whose blocks were all skipped would take every file, and so end a oneOf.
    if (built.children.length > 0 && built.children.every((child) => child.skipped)) {
      Object.assign(call.log({}), { skipped: 'all its blocks were skipped', children: built.children });
    } else call.give(path, [built.value]).children = built.children;
    return;
  }
  const rules = args.flat().filter(Boolean);
  const wrong = rules.find((each) => !isPlain(each) && each !== '...');
  if (wrong || args.length === 0) {
    throw new Refusal(`rule() takes a closure or an object, not ${wrong ? show(wrong, 40) : 'nothing'}.`, {
      hint: "Write: rule(() => { test(/\\.css$/); use('css-loader') })",
    });
  }
  if (rules.length > 0) call.give(path, intake(call, shape, rules));
});
