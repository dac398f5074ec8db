import { cannotReplay } from '../../core/engine';
import { toFile } from '../../core/lines';
import { Described, isFunction, isPlain, isRegExp, own, under, type Fields } from '../../core/values';
import { loadPeer } from '../project';

/** What is known about a request, by the names that webpack uses. A fact that is absent is unknown. */
export type Facts = Readonly<Fields>;

/** The fact that each of a rule's conditions looks at. */
const CONDITIONS: Readonly<Record<string, string>> = {
  test: 'resource',
  glob: 'resource',
  include: 'resource',
  exclude: 'resource',
  resource: 'resource',
  realResource: 'resource',
  resourceQuery: 'query',
  resourceFragment: 'fragment',
  scheme: 'scheme',
  mimetype: 'mimetype',
  compiler: 'compiler',
  descriptionData: 'descriptionData',
  descriptionRelativePath: 'descriptionRelativePath',
  dependency: 'dependency',
  issuer: 'issuer',
  issuerLayer: 'issuerLayer',
  phase: 'phase',
  assert: 'import attributes',
  with: 'import attributes',
};

/** The facts of an ordinary import of a file, which may have a query and a fragment. */
export function factsOf(request: string): Facts {
  const [, resource, query = '', fragment = ''] = /^([^?]*?)(\?[^#]*)?(#[^/\\]*)?$/s.exec(request) ?? ['', request];
  return { resource, query, fragment, scheme: '', mimetype: '' };
}

interface RuleSetCompiler {
  compileCondition(path: string, condition: unknown): { fn(value: unknown): boolean };
}

/** Only webpack knows its dialect of globs. */
function matchesGlob(glob: unknown, value: unknown): boolean {
  const Compiler = loadPeer('webpack/lib/rules/RuleSetCompiler', process.cwd()) as new (plugins: []) => RuleSetCompiler;
  return new Compiler([]).compileCondition('glob', { glob }).fn(value);
}

export function matches(condition: unknown, value: unknown): boolean {
  if (typeof condition === 'string') {
    return condition === '' ? value === '' : typeof value === 'string' && value.startsWith(toFile(condition));
  }
  // Unlike `test`, `search` does not resume where a global RegExp last stopped.
  if (isRegExp(condition)) return typeof value === 'string' && value.search(condition) >= 0;
  if (isFunction(condition)) return Boolean(condition(value));
  if (Array.isArray(condition)) return condition.some((each) => matches(each, value));
  if (condition instanceof Described) throw cannotReplay(condition);
  if (!isPlain(condition)) return false;
  const { and, or, not, glob } = condition;
  if (Array.isArray(and) && !and.every((each) => matches(each, value))) return false;
  return (!or || matches(or, value)) && (!not || !matches(not, value)) && (!glob || matchesGlob(glob, value));
}

function holds(name: string, condition: unknown, fact: unknown): boolean {
  if (name === 'descriptionData' || name === 'with' || name === 'assert') {
    return Object.entries(condition as Fields).every(([key, each]) =>
      matches(each, key.split('.').reduce(own, fact) ?? ''),
    );
  }
  return matches(name === 'glob' ? { glob: condition } : condition, fact) !== (name === 'exclude');
}

export function isCondition(name: string): boolean {
  return Object.hasOwn(CONDITIONS, name);
}

export function conditionsOf(rule: Fields): string[] {
  return Object.keys(rule).filter((name) => isCondition(name) && rule[name] !== undefined);
}

/** `false` if the rule does not take the request. Otherwise the unknown facts that it still depends on. */
export function takes(rule: Fields, facts: Facts): false | string[] {
  // This runs for each rule and each file, and most rules fail here.
  if (isRegExp(rule.test) && typeof facts.resource === 'string' && facts.resource.search(rule.test) < 0) return false;
  const unknown: string[] = [];
  for (const name of conditionsOf(rule)) {
    const fact = CONDITIONS[name]!;
    if (!(fact in facts)) unknown.push(fact);
    else if (!holds(name, rule[name], facts[fact])) return false;
  }
  return unknown;
}

/** The conditions of a rule that the request is known to fail. */
export function failedConditions(rule: Fields, facts: Facts): string[] {
  return conditionsOf(rule).filter((name) => !takes(under(name, rule[name]), facts));
}

/** Whether two conditions mean the same: RegExps by their text, and arrays in any order. A function's text says nothing. */
export function sameCondition(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (Array.isArray(a) && Array.isArray(b)) {
    const covers = (list: unknown[], other: unknown[]): boolean =>
      other.every((x) => list.some((y) => sameCondition(x, y)));
    return covers(a, b) && covers(b, a);
  }
  if (isPlain(a) && isPlain(b))
    return Object.keys({ ...a, ...b }).every((key) => sameCondition(own(a, key), own(b, key)));
  if (Array.isArray(a)) return a.length === 1 && sameCondition(a[0], b);
  if (Array.isArray(b)) return sameCondition(b, a);
  return isRegExp(a) && isRegExp(b) && String(a) === String(b);
}

/** The conditions in which two rules differ. */
export function differingConditions(a: Fields, b: Fields): string[] {
  return [...new Set([...conditionsOf(a), ...conditionsOf(b)])].filter((name) => !sameCondition(a[name], b[name]));
}
