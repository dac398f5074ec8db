import {
  Described,
  isObject,
  isPlain,
  MAX_DEPTH,
  setKey,
  SpecError,
  tooDeep,
  type Exported,
  type Fields,
} from '../values';

/** The key that marks a value which JSON has no form for. */
export const TAG = '$webpkr';

/** Puts the reader's folders into a text. It tells `onFault` of one that the reader lacks. */
export type Arrival = (text: string, isPattern: boolean, onFault: (fault: SpecError) => void) => string;

/** What a decoded value lacks of the one that was encoded. */
export interface Losses {
  isMasked?: boolean;
  /** Another reason why it cannot come back. */
  fault?: SpecError | undefined;
  /** Set where it has descriptions in place of functions or instances. */
  isDescribed?: boolean;
}

function listIn(value: unknown): unknown[] {
  if (Array.isArray(value)) return value;
  throw new SpecError('it has another value where a list belongs');
}

function exportIn(from: unknown): Exported | undefined {
  if (from === undefined) return undefined;
  const isText = (value: unknown): boolean => typeof value === 'string';
  if (isPlain(from) && isText(from.package) && isText(from.subpath ?? '') && listIn(from.export).every(isText))
    return from as unknown as Exported;
  throw new SpecError('it names an export in an unknown form');
}

/** Reads what an `Encoder` wrote, in the same order. It builds data and descriptions only, and never runs code. */
export class Decoder {
  /** Of the value that was decoded last. */
  losses: Losses = {};
  private containers: unknown[] = [];
  private readonly instances: { value: unknown; losses: Losses }[] = [];

  constructor(private readonly arrival?: Arrival) {}

  decode(json: unknown): unknown {
    this.containers = [];
    this.losses = {};
    return this.read(json, 0);
  }

  private readonly lose = (fault: SpecError | undefined): void => {
    this.losses.fault ??= fault;
  };

  private readText(text: unknown, isPattern = false): string {
    return this.arrival?.(String(text), isPattern, this.lose) ?? String(text);
  }

  private readFields(entries: Iterable<[unknown, unknown]>, depth: number): Fields {
    const object: Fields = {};
    this.containers.push(object);
    for (const [key, field] of entries) {
      const [name, value] = [this.read(key, depth + 1), this.read(field, depth + 1)];
      if (typeof name === 'string') setKey(object, name, value);
      else this.lose(new SpecError('the saved log has only the name of a symbol that is a key.'));
    }
    return object;
  }

  /** An instance is known before its parts are read, since they may lead to it. Its losses count wherever it stands. */
  private readInstance(value: unknown, fill: () => void): unknown {
    const outer = this.losses;
    this.losses = {};
    this.instances.push({ value, losses: this.losses });
    fill();
    const { losses } = this;
    this.losses = outer;
    return this.share({ value, losses });
  }

  private share({ value, losses }: { value: unknown; losses: Losses }): unknown {
    this.lose(losses.fault);
    this.losses.isMasked ||= losses.isMasked ?? false;
    this.losses.isDescribed ||= losses.isDescribed || value instanceof Described;
    return value;
  }

  private readDescribed(kind: Described['kind'], { name, value, digest, from, given }: Fields, depth: number): unknown {
    const described = new Described(kind, String(name));
    if (typeof digest === 'string') described.digest = digest;
    described.from = exportIn(from);
    this.losses.isDescribed = true;
    if (kind !== 'instance') return Object.assign(described, { detail: typeof value === 'string' ? value : undefined });
    if (value === undefined) return described;
    return this.readInstance(described, () => {
      described.detail = this.read(value, depth);
      if (given !== undefined) described.given = listIn(this.read(given, depth));
    });
  }

  private readTagged(fields: Fields, depth: number): unknown {
    const { [TAG]: kind, value } = fields;
    switch (kind) {
      case 'undefined':
        return undefined;
      case 'number':
        return Number(value);
      case 'bigint':
        return BigInt(String(value));
      case 'regexp':
        return new RegExp(this.readText(value, true), String(fields.flags));
      case 'date':
        return new Date(Number(value ?? NaN));
      case 'url':
        return new URL(this.readText(value));
      case 'map': {
        const map = new Map();
        return this.readInstance(map, () => {
          for (const [key, item] of listIn(this.read(value, depth)).map(listIn)) map.set(key, item);
        });
      }
      case 'set': {
        const set = new Set();
        return this.readInstance(set, () => listIn(this.read(value, depth)).forEach((item) => set.add(item)));
      }
      case 'object':
        return this.readFields(value as [unknown, unknown][], depth);
      case 'masked':
        this.losses.isMasked = true;
        return this.read(value, depth);
      case 'ref':
        if (typeof value === 'number' && value in this.containers) return this.containers[value];
        throw new SpecError('it refers to an object that did not come earlier');
      case 'same':
        if (typeof value === 'number' && value in this.instances) return this.share(this.instances[value]!);
        throw new SpecError('it refers to an instance that did not come earlier');
      case 'function':
      case 'instance':
      case 'module':
      case 'symbol':
        return this.readDescribed(kind, fields, depth);
    }
    throw new SpecError(`it holds a value of the unknown kind ${JSON.stringify(kind)}`);
  }

  private read(value: unknown, depth: number): unknown {
    if (!isObject(value)) return typeof value === 'string' ? this.readText(value) : value;
    if (depth > MAX_DEPTH * 2) throw tooDeep('Data');
    if (!Array.isArray(value))
      return Object.hasOwn(value, TAG)
        ? this.readTagged(value, depth + 1)
        : this.readFields(Object.entries(value), depth);
    const list: unknown[] = [];
    this.containers.push(list);
    for (const item of value) list.push(this.read(item, depth + 1));
    return list;
  }
}

export function decode(json: unknown): unknown {
  return new Decoder().decode(json);
}
