import { noteSetting, Refusal, type Entry, type Spec } from '../../engine';
import { checkSelector, CONFIG, kindOf, type Selection } from '../../webpack';
import type { Call } from '../scope';

/** The arguments by which a command will find what the call's selector means, from where the call stands. */
export function selectionOf({ name, args: [selector], scope }: Call): Selection {
  checkSelector(selector);
  const inRule = scope.root.role === 'rule' && kindOf(selector) !== 'plugin';
  if (scope.root !== CONFIG && !inRule) {
    throw new Refusal(
      `${name}() cannot select a ${kindOf(selector)} from inside ${scope.name}(). It belongs at the top level.`,
    );
  }
  const dir = typeof selector.rule === 'string' && scope.evaluation.project.dir;
  return { selector: { ...selector }, ...(dir && { dir }), ...(inRule && { inRule }) };
}

export function logSelection(call: Call, command: string, selection: Selection, children?: readonly Entry[]): void {
  const specs: Spec[] | undefined = children?.map((child) => child.spec);
  const statement = call.log({ [command]: specs ? { ...selection, specs } : selection });
  Object.assign(statement, { block: call.name, children, selection });
  noteSetting(statement.spec, call.scope.evaluation.setting);
}
