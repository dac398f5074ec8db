// The proof that a rewrite has changed nothing: its syntax tree, less the tracer's calls, is the original's.
import type { AnyNode } from 'acorn';
import { TRACER } from './instrument';

const POSITIONS = new Set(['start', 'end']);

function isNode(value: unknown): value is AnyNode {
  return typeof (value as AnyNode | null)?.type === 'string';
}

/** For each function of the tracer that passes a value on, how many arguments it has. That value is the last. */
const WRAPPERS: Record<string, number> = { end: 2, part: 3, source: 2, rest: 2, env: 2 };

function tracerCall(node: AnyNode | null | undefined): { name: string; value: AnyNode } | undefined {
  if (node?.type !== 'CallExpression' || node.callee.type !== 'MemberExpression') return undefined;
  const { object, property } = node.callee;
  if (object.type !== 'Identifier' || object.name !== TRACER || property.type !== 'Identifier') return undefined;
  return WRAPPERS[property.name] === node.arguments.length
    ? { name: property.name, value: node.arguments.at(-1)! }
    : undefined;
}

function unwrapped(node: AnyNode): AnyNode {
  const inner = tracerCall(node)?.value;
  // A comma expression needs parentheses to be one argument.
  if (inner?.type === 'ParenthesizedExpression' && inner.expression.type === 'SequenceExpression')
    return inner.expression;
  return inner ? unwrapped(inner) : node;
}

function withoutParentheses(node: AnyNode): AnyNode {
  return node.type === 'ParenthesizedExpression' && node.expression.type === 'SequenceExpression'
    ? node.expression
    : node;
}

function isOurDeclarator(node: unknown): boolean {
  return isNode(node) && node.type === 'VariableDeclarator' && tracerCall(node.init)?.name === 'rest';
}

export function isSameProgram(original: unknown, rewritten: unknown): boolean {
  if (Array.isArray(original) && Array.isArray(rewritten)) {
    const theirs = rewritten.filter((item) => !isOurDeclarator(item));
    return original.length === theirs.length && original.every((item, index) => isSameProgram(item, theirs[index]));
  }
  // The values of literals are compared by their text.
  if (!isNode(original) || !isNode(rewritten))
    return (
      original === rewritten || (typeof original === 'object' && JSON.stringify(original) === JSON.stringify(rewritten))
    );
  const [before, after] = [withoutParentheses(original), withoutParentheses(unwrapped(rewritten))];
  for (const key in before) {
    // `{ a }` is spelt out to be wrapped. Only as `__proto__` would that mean something else.
    const isSpelling = key === 'shorthand' && (before as { key: { name?: string } }).key.name !== '__proto__';
    if (POSITIONS.has(key) || isSpelling) continue;
    if (!isSameProgram(before[key as keyof AnyNode], after[key as keyof AnyNode])) return false;
  }
  return true;
}
