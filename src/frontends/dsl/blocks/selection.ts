import { noteSpecContext } from '../../../core/engine';
import type { Entry } from '../../../core/log';
import { SpecError, type Spec } from '../../../core/values';
import { checkedSelector, kindOf, type Selection } from '../../../webpack/edits';
import { CONFIG } from '../../../webpack/options';
import type { Call } from '../scope';

/** The arguments by which a command will find what the call's selector means, from where the call stands. */
export function selectionOf({ name, args, scope }: Call): Selection {
  const selector = checkedSelector(args[0]);
  const kind = kindOf(selector);
  const inRule = scope.root.role === 'rule' && (kind === 'rule' || kind === 'loader');
  if (scope.root !== CONFIG && !inRule) {
    throw new SpecError(
      `${name}() cannot select ${kind === 'entry' ? 'an' : 'a'} ${kind} from inside ${scope.name}(). It belongs at the top level.`,
    );
  }
  const { dir, bundler } = scope.evaluation.project;
  const within = kind === 'plugin' && ['resolve', 'resolveLoader'].find((key) => key === scope.path[0]);
  const byFile = typeof selector.rule === 'string' && { dir, ...(bundler === 'rspack' && { bundler }) };
  return { selector: { ...selector }, ...byFile, ...(inRule && { inRule }), ...(within && { within }) };
}

export function logSelection(call: Call, command: string, selection: Selection, children?: readonly Entry[]): void {
  const specs: Spec[] | undefined = children?.map((child) => child.spec);
  const statement = call.log({ [command]: specs ? { ...selection, specs } : selection });
  Object.assign(statement, { block: call.name, children, selection });
  noteSpecContext(statement.spec, call.scope.evaluation.specContext);
}
