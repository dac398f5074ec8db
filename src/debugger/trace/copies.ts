// Untraced code, such as webpack-merge, makes new objects from its arguments. Their parts get the lines of the parts
// that they were made from.
import { types } from 'node:util';
import { align } from '../../core/history';
import type { Site } from '../../core/source';
import { equal, getOrAdd, MAX_DEPTH, noteGivenArguments, own, SHALLOW, type Fields } from '../../core/values';
import { fieldOf, isData, isInert, isList } from './inert';
import { after, itemWrites, lastWrite, matchItems, notes, notesOf, noteWrite, writeOf, type Written } from './writes';

function sameLeaf(a: unknown, b: unknown): boolean {
  return Object.is(a, b) || (types.isRegExp(a) && types.isRegExp(b) && equal(a, b));
}

function isContainer(value: unknown): value is Fields {
  return isList(value) || isData(value);
}

function sameKind(a: unknown, b: unknown): boolean {
  return isList(a) ? isList(b) : isData(a) && isData(b);
}

/** Rules and loaders that a merge has joined agree in what they were matched by. */
function wereJoined(item: unknown, other: unknown): boolean {
  return ['test', 'loader'].some((key) => own(item, key) !== undefined && equal(own(item, key), own(other, key)));
}

function followItems(
  list: unknown[],
  sources: readonly unknown[][],
  through: Site | undefined,
  depth: number,
): Written[] {
  const pool = sources.flatMap((source) => itemWrites(source));
  const values = pool.map(({ value }) => value);
  if (!isInert([list, values])) return matchItems(list, pool);
  const partners = align(values, list, equal);
  const taken = new Set(partners);
  const left = [...pool.keys()].filter((index) => !taken.has(index)).slice(0, 200);
  return list.map((value, position) => {
    const partner = partners[position]!;
    const indices = isData(value) ? left.filter((index) => wereJoined(value, values[index])) : [];
    if (partner >= 0) indices.push(partner);
    indices.sort((a, b) => a - b);
    follow(
      value,
      indices.map((index) => values[index]),
      through,
      depth + 1,
    );
    return { ...(pool[indices[0]!] ?? { site: undefined }), value };
  });
}

/** Gives one key of `target` the line of the last source that has its value. Earlier sources were overridden. */
function followField(
  target: Fields,
  key: string,
  sources: readonly Fields[],
  through: Site | undefined,
  depth: number,
): Written | undefined {
  const value = fieldOf(target, key);
  const writes = sources.filter((source) => fieldOf(source, key) !== undefined).map((source) => writeOf(source, key));
  const isMade = isContainer(value) && !writes.some((write) => write.value === value);
  if (isMade)
    follow(
      value,
      writes.map((write) => write.value),
      through,
      depth + 1,
    );
  const winner = writes.findLastIndex((write) =>
    isMade ? sameKind(value, write.value) : sameLeaf(value, write.value),
  );
  if (winner < 0) return undefined;
  // Objects and lists that were merged into the value have their history in its parts.
  const lost = writes.slice(0, winner).filter((write) => !(isMade && sameKind(value, write.value)));
  return after(lost.reduce<Written | undefined>(after, undefined), {
    ...writes[winner]!,
    value,
    ...(isMade && { previous: undefined }),
  });
}

/** Follows the values of `sources` into `made`, unless we have seen how that was made. */
export function follow(made: unknown, sources: readonly unknown[], through: Site | undefined, depth = 0): void {
  if (!isContainer(made) || notes.has(made) || depth > MAX_DEPTH) return;
  const alike = sources.filter((source) => sameKind(made, source)) as Fields[];
  const known = Object.assign(notesOf(made), {
    through,
    born: alike.map((source) => notes.get(source)?.born).find(Boolean),
  });
  if (alike.length === 0) return;
  if (isList(made)) known.items = followItems(made, alike as unknown as unknown[][], through, depth);
  else {
    // Each key is looked for only in the sources that have it, which keeps a merge of many fragments linear.
    const holders = new Map<string, Fields[]>();
    for (const source of alike) for (const key of Object.keys(source)) getOrAdd(holders, key, () => []).push(source);
    for (const key of Object.keys(made)) {
      const write = followField(made, key, holders.get(key) ?? [], through, depth);
      if (write) noteWrite(made, key, write);
    }
  }
}

/** The same where the call has changed its first argument, as `Object.assign` does. With `always`, it writes each key. */
export function followInto(
  target: object,
  source: unknown,
  through: Site | undefined,
  always: boolean,
  depth = 0,
): void {
  if (!isData(source) || target === source || depth > SHALLOW) return;
  for (const key of Object.keys(source)) {
    const [value, given, last] = [fieldOf(target, key), writeOf(source, key), lastWrite(target, key)];
    const isNew = !last || !Object.is(last.value, value);
    if (sameLeaf(value, given.value)) {
      if (isNew || always) noteWrite(target, key, after(last, { ...given, value }));
    } else if (isData(value) && notes.has(value)) followInto(value, given.value, through, false, depth + 1);
    else if (isNew && sameKind(value, given.value)) {
      follow(value, [last?.value, given.value], through);
      noteWrite(target, key, { value, site: given.site });
    }
  }
}

/** A plugin keeps its arguments, or copies of them, in fields of its own. */
export function followIntoPlugin(plugin: object, args: readonly unknown[], born: Site | undefined): void {
  notesOf(plugin).born ??= born;
  noteGivenArguments(plugin, args);
  for (const key of Object.keys(plugin)) follow(fieldOf(plugin, key), args, undefined);
  for (const source of args) followInto(plugin, source, undefined, false);
}
