import { isFunction, isPlain, MAX_DEPTH, messageOf, SpecError, toList, tooDeep, type Fields } from '../../core/values';
import { didYouMean, show } from '../../core/wording';

export type Paths = Record<string, string | string[]>;

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- the arguments are whatever the file's text gives
export type Definition = (paths: Paths) => Record<string, (...args: any[]) => unknown>;

export interface Call {
  name: string;
  args: unknown[];
}

const TOKEN = /\s*(?:"([^"]*)"|'([^']*)'|([[\],])|([^[\],"'\s][^[\],]*))\s*/y;

/** Reads `extractEntry(gh-pages, vendors, [react])`. Arguments are text, or lists of them. */
export function parseCall(text: unknown): Call {
  const error = new SpecError(`${show(text)} is not a call.`, {
    hint: 'Write a name, or a name with arguments: "name(a, [b, c])"',
  });
  const call = typeof text === 'string' ? /^([^\s()]+)\s*(?:\((.*)\))?$/s.exec(text.trim()) : null;
  if (!call) throw error;
  const inside = call[2]?.trim() ?? '';
  const lists: unknown[][] = [[]];
  let complete = false;
  for (TOKEN.lastIndex = 0; TOKEN.lastIndex < inside.length;) {
    const [, double, single, mark, word] = TOKEN.exec(inside) ?? [];
    const value = double ?? single ?? word?.trim();
    // A value or a list starts only after a comma, and a comma comes only after a value.
    if (
      (value === undefined && !mark) ||
      (mark !== ']' && complete === (mark !== ',')) ||
      (mark === ']' && lists.length === 1)
    )
      throw error;
    if (mark === '[' && lists.push([]) > MAX_DEPTH) throw tooDeep('Data');
    if (mark === ']' || !mark) {
      const item = mark ? lists.pop() : value;
      lists.at(-1)!.push(item);
    }
    complete = mark !== ',' && mark !== '[';
  }
  if (lists.length > 1) throw error;
  return { name: call[1]!, args: lists[0]! };
}

/** The definitions of one kind, ready to be called by name. Of two with one name, the later wins. */
export class Catalogue {
  private readonly known: Fields = {};

  constructor(
    private readonly kind: 'action' | 'format' | 'preset',
    definitions: Definition | readonly Definition[],
    paths: Paths,
  ) {
    for (const definition of toList(definitions)) {
      const made: unknown = isFunction(definition) ? definition(paths) : undefined;
      if (!isPlain(made) || !Object.values(made).every(isFunction)) {
        throw new SpecError(
          `${kind}s are defined as paths => ({ name: (...args) => fragment }), not as ${show(made ?? definition, 40)}.`,
        );
      }
      Object.assign(this.known, made);
    }
  }

  call({ name, args }: Call): unknown {
    const names = Object.keys(this.known);
    if (!names.includes(name)) {
      const hint = [didYouMean(name, names), `The ${this.kind}s are: ${names.join(', ') || 'none'}.`]
        .filter(Boolean)
        .join(' ');
      throw new SpecError(`There is no ${this.kind} called ${name}.`, { hint });
    }
    try {
      return (this.known[name] as (...args: unknown[]) => unknown)(...args);
    } catch (cause) {
      throw cause instanceof SpecError
        ? cause
        : new SpecError(`The ${this.kind} ${name} failed: ${messageOf(cause)}`, { cause });
    }
  }
}
