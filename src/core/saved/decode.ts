import { Described, isObject, MAX_DEPTH, setKey, SpecError, tooDeep, type Fields } from '../values';

/** The key that marks a value which JSON has no form for. */
export const TAG = '$webpkr';

/** Reads one encoded value. It builds data and descriptions only, and never runs code. */
export function decode(json: unknown, onDescribed: (described: Described) => void = () => {}): unknown {
  // In the order in which `encode` met them.
  const containers: unknown[] = [];

  function fill(entries: Iterable<[string, unknown]>, depth: number): Fields {
    const object: Fields = {};
    containers.push(object);
    // A key that is a symbol cannot come back. Reading it tells `onDescribed` so.
    for (const [key, field] of entries) {
      const [name, value] = [read(key, depth), read(field, depth + 1)];
      if (typeof name === 'string') setKey(object, name, value);
    }
    return object;
  }

  function readTagged({ [TAG]: kind, value, flags, name, digest }: Fields, depth: number): unknown {
    switch (kind) {
      case 'undefined':
        return undefined;
      case 'number':
        return Number(value);
      case 'bigint':
        return BigInt(String(value));
      case 'regexp':
        return new RegExp(String(value), String(flags));
      case 'date':
        return new Date(Number(value ?? NaN));
      case 'url':
        return new URL(String(value));
      case 'map':
        return new Map(read(value, depth + 1) as [unknown, unknown][]);
      case 'set':
        return new Set(read(value, depth + 1) as unknown[]);
      case 'object':
        return fill(value as [string, unknown][], depth);
      case 'ref':
        if (typeof value === 'number' && value in containers) return containers[value];
        break;
      case 'function':
      case 'instance':
      case 'symbol': {
        const described = new Described(
          kind,
          String(name),
          read(value, depth + 1),
          typeof digest === 'string' ? digest : undefined,
        );
        onDescribed(described);
        return described;
      }
    }
    throw new SpecError(`it holds a value of the unknown kind ${JSON.stringify(kind)}`);
  }

  function read(value: unknown, depth: number): unknown {
    if (!isObject(value)) return value;
    if (depth > MAX_DEPTH * 2) throw tooDeep('Data');
    if (!Array.isArray(value))
      return Object.hasOwn(value, TAG) ? readTagged(value, depth) : fill(Object.entries(value), depth);
    const list: unknown[] = [];
    containers.push(list);
    for (const item of value) list.push(read(item, depth + 1));
    return list;
  }

  return read(json, 0);
}
