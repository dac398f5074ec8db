import { Context } from 'immutability-helper';
import {
  isObject,
  isPlain,
  keepHidden,
  own,
  reorder,
  setKey,
  shallowCopy,
  type Fields,
  type Key,
  type Spec,
} from '../values';

const context = new Context();

/** immutability-helper's `update`, on a context of our own. */
export function update(value: unknown, spec: Spec): unknown {
  // It copies by assignment, which would turn this key into a prototype on any object that has one.
  const result: unknown =
    isPlain(value) && Object.hasOwn(value, '__proto__')
      ? { ...context.update(Object.assign(Object.create(null) as Fields, value), spec as never) }
      : context.update(value, spec as never);
  return result !== value && isObject(value) ? keepHidden(value, result, spec.$unset as unknown[] | undefined) : result;
}

/**
 * A value, and the specs that wait to be applied to it.
 *
 * `update` copies a container for each spec, which is quadratic over a log. A draft fuses the commands that commute,
 * and applies them in one `update` when the value is read.
 */
export class Draft {
  /** Drafts of the parts that have specs waiting. A list's are keyed by their index in `base`. */
  private parts: Map<Key, Draft> | undefined;
  /** Waiting for `$unshift`, last item first. */
  private front: unknown[] | undefined;
  /** Waiting for `$push`. */
  private back: unknown[] | undefined;
  /** Waiting for `$unset`. */
  private removed: Set<string> | undefined;
  /** The keys that wait to go first, last key first. */
  private leading: string[] | undefined;
  /** Answers about a list that stay true while it only grows. */
  private members: Set<unknown> | undefined;
  private found: Map<unknown, number> | undefined;

  constructor(private base: unknown) {}

  get isMissing(): boolean {
    return this.base === undefined;
  }

  get isList(): boolean {
    return Array.isArray(this.base);
  }

  get isPlain(): boolean {
    return isPlain(this.base);
  }

  get length(): number {
    return this.shift + (this.base as unknown[]).length + (this.back?.length ?? 0);
  }

  private get shift(): number {
    return this.front?.length ?? 0;
  }

  private slotOf(key: Key): Key {
    return this.isList ? (key as number) - this.shift : String(key);
  }

  private baseAt(slot: Key): unknown {
    if (typeof slot === 'string') return this.removed?.has(slot) ? undefined : own(this.base, slot);
    const list = this.base as unknown[];
    return slot < 0 ? this.front?.[-slot - 1] : slot < list.length ? list[slot] : this.back?.[slot - list.length];
  }

  has(key: string): boolean {
    return this.parts?.has(key) || (!this.removed?.has(key) && this.isPlain && Object.hasOwn(this.base as Fields, key));
  }

  /** A part to look at. */
  peek(key: Key): Draft {
    const slot = this.slotOf(key);
    return this.parts?.get(slot) ?? new Draft(this.baseAt(slot));
  }

  /** A part to change. */
  open(key: Key): Draft {
    const slot = this.slotOf(key);
    this.members = undefined;
    let part = (this.parts ??= new Map()).get(slot);
    if (!part) this.parts.set(slot, (part = new Draft(this.baseAt(slot))));
    return part;
  }

  includes(item: unknown): boolean {
    if (this.length < 8 && !this.parts)
      return [this.front, this.base as unknown[], this.back].some((items) => items?.includes(item));
    const members = this.members ?? new Set(this.read() as unknown[]);
    return (this.members = members).has(item);
  }

  /** The index of an item that passes, or -1. Asked the same `question` again, it tries the same item first. */
  find(question: unknown, passes: (item: Draft) => boolean): number {
    const known = this.found?.get(question);
    if (known !== undefined && passes(this.peek(known + this.shift))) return known + this.shift;
    for (let index = 0; index < this.length; index++) {
      if (!passes(this.peek(index))) continue;
      (this.found ??= new Map()).set(question, index - this.shift);
      return index;
    }
    return -1;
  }

  set(value: unknown): void {
    this.base = value;
    this.parts = this.front = this.back = this.removed = this.leading = this.members = this.found = undefined;
  }

  push(items: readonly unknown[]): void {
    if (this.back) for (const item of items) this.back.push(item);
    else this.back = items.slice();
    if (this.members) for (const item of items) this.members.add(item);
  }

  unshift(items: readonly unknown[]): void {
    for (let index = items.length - 1; index >= 0; index--) (this.front ??= []).push(items[index]);
    if (this.members) for (const item of items) this.members.add(item);
  }

  lead(keys: readonly Key[]): void {
    for (const key of keys.toReversed()) (this.leading ??= []).push(String(key));
  }

  unset(key: string): void {
    this.leading = this.leading?.filter((each) => each !== key);
    this.parts?.delete(key);
    (this.removed ??= new Set()).add(key);
  }

  /** The value with everything applied. It shares objects with the log, so it must not be changed. */
  read(): unknown {
    if (!this.parts && !this.front && !this.back && !this.removed && !this.leading) return this.base;
    let value = this.base;
    if (this.removed) value = update(value, { $unset: [...this.removed] });
    if (this.front) value = update(value, { $unshift: this.front.toReversed() });
    if (this.back?.length) value = update(value, { $push: this.back });
    if (this.parts) value = this.withParts(value as Fields, this.parts);
    if (this.leading) value = reorder(value, this.leading.toReversed());
    this.set(value);
    return value;
  }

  private withParts(value: Fields, parts: Map<Key, Draft>): unknown {
    const fields: Fields = {};
    let assignable = true;
    for (const [slot, part] of parts) {
      const field = part.read();
      if (typeof slot === 'string' && Object.hasOwn(value, slot) && Object.is(value[slot], field)) continue;
      setKey(fields, typeof slot === 'number' ? slot + this.shift : slot, field);
      if (field === undefined || slot === '__proto__') assignable = false;
    }
    // `$merge` would skip a new key that is undefined, and take `__proto__` for a prototype. It copies a list key by
    // key, which for each edit would cost as much as the selector's pass over the rules.
    if (this.isList) return Object.assign(shallowCopy(value), fields);
    return assignable ? update(value, { $merge: fields }) : keepHidden(value, { ...value, ...fields });
  }
}
