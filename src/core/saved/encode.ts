import {
  argumentsOf,
  Described,
  fieldsOf,
  isObject,
  isPlain,
  isRegExp,
  nameOf,
  symbolsOf,
  type AnyFunction,
} from '../values';
import { TAG } from './decode';
import { contentDigest, functionDigest } from './digest';

function tagged(kind: string, fields: object = {}): object {
  return { [TAG]: kind, ...fields };
}

function encodeAtom(value: unknown): unknown {
  switch (typeof value) {
    case 'undefined':
      return tagged('undefined');
    case 'number':
      if (Object.is(value, -0)) return tagged('number', { value: '-0' });
      return Number.isFinite(value) ? value : tagged('number', { value: String(value) });
    case 'bigint':
      return tagged('bigint', { value: String(value) });
    case 'symbol':
      return tagged('symbol', { name: value.description ?? '' });
    case 'function':
      return tagged('function', { name: nameOf(value), value: functionDigest(value as AnyFunction) });
    default:
      return value;
  }
}

/** A value as JSON can hold it. Functions and instances are described by name, and on request by their fields or a digest. */
export function encode(root: unknown, { withFields = false, withDigests = false } = {}): unknown {
  const containers = new Map<unknown, number>();
  const open = new Set<unknown>();

  function writeInstance(value: object): unknown {
    if (isRegExp(value)) return tagged('regexp', { value: value.source, flags: value.flags });
    if (value instanceof Date) return tagged('date', { value: value.getTime() });
    if (value instanceof URL) return tagged('url', { value: value.href });
    if (open.has(value)) return tagged('instance', { name: nameOf(value) });
    const fields = withFields && open.size < 3 ? fieldsOf(value) : undefined;
    open.add(value);
    const parts =
      value instanceof Map || value instanceof Set
        ? [...value]
        : value instanceof Described
          ? value.detail
          : (argumentsOf(value) ?? fields);
    const written = parts === undefined ? {} : { value: write(parts) };
    open.delete(value);
    if (value instanceof Map || value instanceof Set) return tagged(value instanceof Map ? 'map' : 'set', written);
    const digest =
      value instanceof Described ? value.digest : argumentsOf(value) || !withDigests ? undefined : contentDigest(value);
    return tagged(value instanceof Described ? value.kind : 'instance', { name: nameOf(value), ...written, digest });
  }

  function write(value: unknown): unknown {
    if (!isObject(value)) return encodeAtom(value);
    if (!Array.isArray(value) && !isPlain(value)) return writeInstance(value);
    if (containers.has(value)) return tagged('ref', { value: containers.get(value) });
    containers.set(value, containers.size);
    if (Array.isArray(value)) return Array.from(value, write);
    const entries = Object.entries(value).map(([key, field]) => [key, write(field)]);
    for (const key of symbolsOf(value)) entries.push([encodeAtom(key), write(Reflect.get(value, key))]);
    return Object.hasOwn(value, TAG) || symbolsOf(value).length > 0
      ? tagged('object', { value: entries })
      : Object.fromEntries(entries);
  }

  return write(root);
}
