import { noteSpecContext } from '../../../core/engine';
import { SpecError, type Spec } from '../../../core/values';
import { checkedSelector, kindOf, type Selection } from '../../../webpack/edits';
import { CONFIG } from '../../../webpack/options';
import { withClasses } from '../plugin-classes';
import { specContextIn, type Call, type Scope, type Statement } from '../scope';

/** The arguments by which a command will find what the call's selector means, from where the call stands. */
export function selectionOf({ name, args, scope }: Call, given = args[0]): Selection {
  const selector = checkedSelector(given);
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

/** Gives a statement the spec of a command that takes these selections. */
export function logSelection(
  statement: Statement,
  scope: Scope,
  selections: readonly Selection[],
  specOf: (...selections: Selection[]) => Spec,
): void {
  const make = (all: readonly Selection[]): Spec => {
    const spec = specOf(...all);
    noteSpecContext(spec, specContextIn(scope));
    return spec;
  };
  Object.assign(statement, { block: statement.block.slice(scope.prefix.length), selections, spec: make(selections) });
  // A name may mean a package, and what that exports is held against the plugins that are there by then.
  if (selections.some(({ selector }) => typeof selector.plugin === 'string'))
    statement.plan = (config) => make(selections.map((each) => withClasses(each, config, scope)));
}

/** The same for a command that has a spec for each of the statement's children. */
export function logWithChildren(statement: Statement, scope: Scope, selection: Selection, command: string): void {
  const specs = statement.children!.map((child) => child.spec);
  logSelection(statement, scope, [selection], (found) => ({ [command]: { ...found, specs } }));
}
