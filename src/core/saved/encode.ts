import {
  argumentsOf,
  Described,
  fieldsOf,
  givenArgumentsOf,
  isContainer,
  isLiteral,
  isObject,
  isRegExp,
  nameOf,
  requestOf,
  symbolsOf,
  wholeArgumentsOf,
  type AnyFunction,
  type Exported,
} from '../values';
import { TAG } from './decode';
import { contentDigest, functionDigest } from './digest';

/** An instance may hold a whole compiler. Past either limit, the instances inside another have only their names. */
const MOST_PARTS_IN_INSTANCE = 20_000;
const MOST_NESTED_INSTANCES = 8;

/** Where a text stands. */
export interface TextPlace {
  /** The keys that lead to it, commands included. */
  keys: readonly string[];
  /** Set for the source of a RegExp. */
  isPattern?: boolean;
}

/** What a value needs to leave the machine. */
export interface Departure {
  /** A text with names in place of this machine's folders. */
  portable(text: string, place: TextPlace): string;
  exportOf(value: AnyFunction): Exported | undefined;
  /** The module whose exports an object is, or is a copy of. */
  moduleOf(value: object): Exported | undefined;
}

export interface EncodeOptions {
  /** Adds the fields of the instances whose arguments are not known. */
  withFields?: boolean;
  withDigests?: boolean;
  departure?: Departure;
  mask?: (text: string, isKey?: boolean) => string;
}

function tagged(kind: string, fields: object = {}): object {
  return { [TAG]: kind, ...fields };
}

/** Writes values as JSON can hold them. An instance is written in full only once, even if several values have it. */
export class Encoder {
  private containers = new Map<unknown, number>();
  private readonly instances = new Map<unknown, number>();
  private readonly keys: string[] = [];
  private wasMasked = false;
  private nested = 0;
  private parts = 0;

  constructor(private readonly options: EncodeOptions = {}) {}

  /** With `wasMasked`, the value comes from a saved log, and each `***` in it stands for a secret. */
  encode(root: unknown, wasMasked = false): unknown {
    this.wasMasked = wasMasked;
    this.containers = new Map();
    return this.write(root);
  }

  /** `form` puts a text into the form of its value. */
  private writeText(text: string, form: (text: string) => unknown = String, isPattern = false): unknown {
    const { departure, mask } = this.options;
    const portable = departure?.portable(text, { keys: this.keys, isPattern }) ?? text;
    const safe = mask?.(portable) ?? portable;
    const isMasked = safe !== portable || (this.wasMasked && safe.includes('***'));
    return isMasked ? tagged('masked', { value: form(safe) }) : form(safe);
  }

  private safeName(name: string): string {
    return this.options.mask?.(name, true) ?? name;
  }

  private writeNumber(value: number): unknown {
    if (Object.is(value, -0)) return tagged('number', { value: '-0' });
    if (!Number.isFinite(value)) return tagged('number', { value: String(value) });
    return this.options.mask ? this.writeText(String(value), (text) => (text === String(value) ? value : text)) : value;
  }

  private writeAtom(value: unknown): unknown {
    switch (typeof value) {
      case 'string':
        return this.writeText(value);
      case 'undefined':
        return tagged('undefined');
      case 'number':
        return this.writeNumber(value);
      case 'bigint':
        return this.writeText(String(value), (text) =>
          text === String(value) ? tagged('bigint', { value: text }) : text,
        );
      case 'symbol':
        return tagged('symbol', { name: this.safeName(value.description ?? '') });
      case 'function': {
        const from = this.options.departure?.exportOf(value as AnyFunction);
        return tagged('function', {
          name: this.safeName(nameOf(value)),
          value: functionDigest(value as AnyFunction),
          from,
        });
      }
      default:
        return value;
    }
  }

  /** The arguments or the fields of an instance, as far as they are wanted and known. */
  private detailOf(instance: object): unknown {
    if (instance instanceof Described) return instance.detail;
    const { withFields, departure } = this.options;
    const args = departure ? wholeArgumentsOf(instance) : argumentsOf(instance);
    const hasRoom = this.nested < MOST_NESTED_INSTANCES && this.parts < MOST_PARTS_IN_INSTANCE;
    return args ?? (withFields && hasRoom ? fieldsOf(instance) : undefined);
  }

  /** What it takes to compare an instance with another, and to make it again. */
  private originOf(instance: object, detail: unknown): Pick<Described, 'digest' | 'from' | 'given'> {
    if (instance instanceof Described) return instance;
    const { withDigests, departure } = this.options;
    const hasArguments = Array.isArray(detail);
    return {
      digest: withDigests && !hasArguments ? contentDigest(instance) : undefined,
      from:
        isLiteral(instance) || ArrayBuffer.isView(instance)
          ? undefined
          : departure?.exportOf(instance.constructor as AnyFunction),
      given: departure && !hasArguments ? givenArgumentsOf(instance) : undefined,
    };
  }

  private writeInstance(instance: object): unknown {
    if (this.instances.has(instance)) return tagged('same', { value: this.instances.get(instance) });
    if (this.nested === 0) this.parts = 0;
    const isCollection = instance instanceof Map || instance instanceof Set;
    const detail = isCollection ? [...instance] : this.detailOf(instance);
    // Only an instance that has parts can lead to itself, or be worth naming twice.
    if (detail !== undefined) this.instances.set(instance, this.instances.size);
    const { digest, from, given } = isCollection ? ({} as Described) : this.originOf(instance, detail);
    this.nested++;
    // Fields are data, also where one of them is an `apply` method.
    const value = isObject(detail) ? this.writeContainer(detail) : undefined;
    const args = value && from && given && this.write(given);
    this.nested--;
    if (isCollection) return tagged(instance instanceof Map ? 'map' : 'set', { value });
    return tagged('instance', { name: nameOf(instance), value, digest, from, given: args });
  }

  private writeOther(value: object): unknown {
    if (value instanceof Date) return tagged('date', { value: value.getTime() });
    if (value instanceof URL) return this.writeText(value.href, (href) => tagged('url', { value: href }));
    if (isRegExp(value)) {
      const { source, flags } = value;
      // The mask would not be a valid pattern.
      const form = (text: string): unknown =>
        tagged('regexp', { value: source.includes('***') ? text : text.replaceAll('***', '\\*\\*\\*'), flags });
      return this.writeText(source, form, true);
    }
    if (value instanceof Described && value.kind !== 'instance')
      return tagged(value.kind, { name: value.name, value: value.detail, from: value.from });
    return this.writeInstance(value);
  }

  private writeField(key: string, field: unknown): [key: unknown, value: unknown] {
    const written = this.writeText(key);
    this.keys.push(key);
    const value = this.write(field);
    this.keys.pop();
    return [written, value];
  }

  private write(value: unknown): unknown {
    this.parts++;
    if (!isObject(value)) return this.writeAtom(value);
    const from = this.options.departure?.moduleOf(value);
    if (from) return tagged('module', { name: requestOf(from), from });
    return isContainer(value) ? this.writeContainer(value) : this.writeOther(value);
  }

  private writeContainer(value: object): unknown {
    if (this.containers.has(value)) return tagged('ref', { value: this.containers.get(value) });
    this.containers.set(value, this.containers.size);
    if (Array.isArray(value)) return Array.from(value, (item) => this.write(item));
    const entries = Object.entries(value).map(([key, field]) => this.writeField(key, field));
    for (const key of symbolsOf(value)) entries.push([this.writeAtom(key), this.write(Reflect.get(value, key))]);
    return entries.some(([key]) => key === TAG || typeof key !== 'string')
      ? tagged('object', { value: entries })
      : Object.fromEntries(entries);
  }
}

/** A value as JSON can hold it. Functions and instances are described by name, and on request by their fields or a digest. */
export function encode(root: unknown, options?: EncodeOptions): unknown {
  return new Encoder(options).encode(root);
}
