import { createHash } from 'node:crypto';
import { Described, isFunction, isObject, isRegExp, nameOf, visibleParts, type AnyFunction } from '../values';

/** An instance may hold a whole compiler. */
const MOST_PARTS = 100_000;

function short(text: string, length: number): string {
  return createHash('sha256').update(text).digest('hex').slice(0, length);
}

/** Tells that a function's text has changed, whatever its line ends. */
export function functionDigest(value: AnyFunction | Described): unknown {
  return value instanceof Described ? value.detail : short(String(value).replaceAll('\r\n', '\n'), 8);
}

/** Tells that something in a value has changed, without giving away what it holds. */
export function contentDigest(root: unknown): string {
  const parents: unknown[] = [];
  let count = 0;
  function text(value: unknown): string {
    if (isFunction(value) || (value instanceof Described && value.kind === 'function'))
      return `function ${functionDigest(value)}`;
    if (!isObject(value) || isRegExp(value)) return `${typeof value} ${JSON.stringify(String(value))}`;
    if (parents.includes(value) || parents.length > 50 || ++count > MOST_PARTS)
      return `${nameOf(value)} ${parents.indexOf(value)}`;
    parents.push(value);
    const parts = visibleParts(value).map(([key, part]) => `${text(key)}:${text(part)}`);
    parents.pop();
    return `${nameOf(value)}(${parts.join()})`;
  }
  return short(text(root), 16);
}
