// Compares two snapshots block by block, so that a change never starts in one value and ends in the next.
import { diffArrays } from 'diff';
import { groupBy } from '../../core/values';
import { textOf, VARIES, type Block } from './block';

/** Comparing takes time by the square of this. Blocks that have moved about more than that are paired by weaker signs. */
const MOST_MOVES = 1000;

export interface Changed {
  /** The blocks around it in the new snapshot, outermost first. */
  parents: readonly Block[];
  before: Block | undefined;
  after: Block | undefined;
  /** Set for both halves of a move: where the block was, and where it is. */
  hasMoved?: boolean;
}

type Pair = [before: Block | undefined, after: Block | undefined];
/** Gives each of a list's blocks a text, if it can. Blocks with the same text may be the same value. */
type Sign = (blocks: readonly Block[]) => (string | undefined)[];

/** The line by which a reader knows a rule or a loader. */
export function namingPartOf({ label, parts }: Block): Block | undefined {
  return label ? undefined : parts?.find((part) => !part.parts && /^(test|loader): $/.test(part.label));
}

function opening({ label, text, parts }: Block): string | undefined {
  return parts && label + text;
}

/** A key, the `test` of a rule, or the class of a plugin. */
function nameOf(block: Block): string | undefined {
  const naming = namingPartOf(block);
  return block.label || (naming ? textOf(naming) : /\w/.test(block.text) ? block.text : undefined);
}

function byOnlyName(blocks: readonly Block[]): (string | undefined)[] {
  const byName = groupBy(blocks, nameOf);
  return blocks.map(nameOf).map((name) => (byName.get(name)!.length === 1 ? name : undefined));
}

const each =
  (sign: (block: Block) => string | undefined): Sign =>
  (blocks) =>
    blocks.map(sign);

const byText = each(textOf);
const byKeys = each((block) => block.parts && opening(block) + block.parts.map(({ label }) => label).join(''));
const byBeingSingleItems = each(({ label, parts }) => (label || parts ? undefined : 'an item'));

/** The surest first. A name that only one block has goes before equal texts, so that a changed plugin is followed. */
const SIGNS = [byOnlyName, byText, byKeys, each(nameOf), each(opening), byBeingSingleItems];

/** The positions of the blocks whose signs stand in the same order on both sides. */
function common(before: readonly (string | undefined)[], after: readonly (string | undefined)[]): [number, number][] {
  // Leaving out what only one side has changes no result, and keeps the usual cases linear.
  const shared = (signs: typeof before, others: Set<unknown>): number[] =>
    [...signs.keys()].filter((index) => signs[index] !== undefined && others.has(signs[index]));
  const [left, right] = [shared(before, new Set(after)), shared(after, new Set(before))];
  const runs = diffArrays(
    left.map((index) => before[index]),
    right.map((index) => after[index]),
    { maxEditLength: MOST_MOVES },
  );
  const found: [number, number][] = [];
  let [a, b] = [0, 0];
  for (const { added, removed, count } of runs ?? []) {
    if (added) b += count;
    else if (removed) a += count;
    else for (let step = 0; step < count; step++) found.push([left[a++]!, right[b++]!]);
  }
  return found;
}

function paired(before: readonly Block[], after: readonly Block[], [sign, ...weaker]: Sign[] = SIGNS): Pair[] {
  if (!sign || before.length === 0 || after.length === 0)
    return [...before.map((block): Pair => [block, undefined]), ...after.map((block): Pair => [undefined, block])];
  const pairs: Pair[][] = [];
  let [a, b] = [0, 0];
  for (const [left, right] of common(sign(before), sign(after))) {
    pairs.push(paired(before.slice(a, left), after.slice(b, right), weaker), [[before[left], after[right]]]);
    [a, b] = [left + 1, right + 1];
  }
  return [...pairs.flat(), ...paired(before.slice(a), after.slice(b), weaker)];
}

export function changesBetween(before: Block | undefined, after: Block | undefined, parents: Block[] = []): Changed[] {
  if (before && after && (before.text === VARIES || textOf(before) === textOf(after))) return [];
  if (!before?.parts || !after?.parts || opening(before) !== opening(after)) return [{ parents, before, after }];
  const inner = [...parents, after];
  const pairs = paired(before.parts, after.parts);
  const [gone, come] = [0, 1].map(
    (side) => new Set(pairs.flatMap((pair) => (pair[1 - side] ? [] : [textOf(pair[side]!)]))),
  );
  return pairs.flatMap(([a, b]) => {
    const hasMoved = !(a && b) && (a ? come!.has(textOf(a)) : gone!.has(textOf(b!)));
    return hasMoved ? [{ parents: inner, before: a, after: b, hasMoved }] : changesBetween(a, b, inner);
  });
}

/** The first of two evaluations, with `<varies>` for each value that the second has otherwise. */
export function withVarying(first: Block, second: Block): Block {
  if (textOf(first) === textOf(second)) return first;
  const [parts, others] = [first.parts, second.parts];
  const isAlike =
    opening(first) === opening(second) &&
    parts?.length === others?.length &&
    parts?.every(({ label }, index) => label === others![index]!.label);
  return isAlike
    ? { ...first, parts: parts!.map((part, index) => withVarying(part, others![index]!)) }
    : { ...first, text: VARIES, parts: undefined, close: undefined };
}
