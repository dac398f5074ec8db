import type { Command } from '../../core/engine';
import { groupBy, SpecError, type Fields, type Path } from '../../core/values';
import { show } from '../../core/wording';
import { select, type Selected } from './select';
import { kindOf, type Selection } from './selector';

/** What to move, and next to what. */
type Move = Selection & { before?: Selection; after?: Selection };

/** The indices of the targets, by the list that holds them. A rule's only loader is in no list. */
function byList(targets: readonly Selected[]): Map<string, number[]> {
  const listed = targets.filter(({ path, rule }) => path.length !== rule?.length && typeof path.at(-1) === 'number');
  const lists = groupBy(listed, ({ path }) => JSON.stringify(path.slice(0, -1)));
  return new Map([...lists].map(([list, items]) => [list, items.map(({ path }) => path.at(-1) as number)]));
}

function inNoOneList(moved: Fields, neighbour: Fields): SpecError {
  return new SpecError(
    `No list has both ${show(moved)} and another ${kindOf(moved)} that matches ${show(neighbour)}.`,
    {
      hint: 'move() works within one list. To take something to another, remove() it, and add it with before() or after().',
    },
  );
}

/** In each list that has both, the selected items go before the first neighbour, or after the last. They keep their order. */
export const moveEach: Command = (argument, place, run) => {
  const selection = argument as Move;
  const beside = selection.before ?? selection.after!;
  const [targets, neighbours] = [byList(select(place, selection)), byList(select(place, beside))];
  const moves = [...targets].flatMap(([list, moved]) => {
    const others = neighbours.get(list)?.filter((index) => !moved.includes(index)) ?? [];
    const cut = selection.before ? Math.min(...others) : Math.max(...others) + 1;
    return others.length > 0 ? [{ path: JSON.parse(list) as Path, moved, cut }] : [];
  });
  if (moves.length === 0 && !selection.selector.optional && !beside.selector.optional)
    throw inNoOneList(selection.selector, beside.selector);
  // Inner lists go first, while the paths to them still hold.
  for (const { path, moved, cut } of moves.sort((a, b) => b.path.length - a.path.length)) {
    run.within(place, path, (list) => {
      const staying = Array.from({ length: list.length }, (_, index) => index).filter(
        (index) => !moved.includes(index),
      );
      const order = [...staying.filter((index) => index < cut), ...moved, ...staying.filter((index) => index >= cut)];
      if (order.some((index, position) => index !== position)) run.apply(list, { $reorder: order });
    });
  }
};
