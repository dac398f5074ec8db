import {
  isDeferred,
  nameOf,
  Refusal,
  specBetween,
  type Application,
  type Command,
  type Draft,
  type Fields,
  type Path,
  type Spec,
} from '../engine';
import { give, type Mode } from './give';
import { unfoldLoader, unfoldUse } from './loaders';
import { select, type Kind, type Selection } from './selectors';
import { SELECTABLE } from './vocabulary';

/** A selection, with one spec for each child of the entry. */
interface Edit extends Selection {
  specs: Spec[];
}

/** A block inside an `edit`. Its spec is worked out for each target, since they may hold different things. */
export interface OptionEdit {
  scope: Kind;
  path: Path;
  value?: unknown;
  mode?: Mode;
}

/** Runs `work` on the list that holds each target, last target first, so that the indices stay true. */
function inEachList(
  selection: Selection,
  place: Draft,
  run: Application,
  work: (list: Draft, index: number) => void,
): void {
  for (const { path, rule, index } of select(place, selection).reverse()) {
    if (rule && index !== undefined) {
      run.within(place, rule, (draft) => {
        for (const spec of unfoldUse(draft)) run.apply(draft, spec);
        run.within(draft, ['use'], (list) => work(list, index));
      });
    } else run.within(place, path.slice(0, -1), (list) => work(list, path.at(-1) as number));
  }
}

export function insertEach(offset: 0 | 1, argument: unknown, place: Draft, run: Application): void {
  inEachList(argument as Edit, place, run, (list, index) => {
    let position = index + offset;
    (argument as Edit).specs.forEach(({ $push: items }, child) => {
      if (!Array.isArray(items)) return;
      run.applyChild(child, list, { $splice: [[position, 0, ...items]] });
      position += items.length;
    });
  });
}

/** What has to happen to a target before the options named by `keys` can be given to it. */
const PREPARE: Record<Kind, (place: Draft, keys: string[], run: Application, mode: Mode) => void> = {
  rule(place, keys, run, mode) {
    if (keys.includes('use') && place.peek('use').isMissing)
      for (const spec of unfoldUse(place)) run.apply(place, spec);
    const shorthand = keys.find((key) => key === 'loader' || key === 'options');
    if (shorthand && mode !== 'remove' && !place.peek('use').isMissing) {
      throw new Refusal(`${shorthand}() cannot go into ${run.where}, because that rule lists its loaders in use.`, {
        obstacle: { path: ['use'], label: 'listed at' },
        hint: "Select the loader as well: edit({ rule: ..., loader: 'name' }, ...)",
      });
    }
    if (keys.includes('options') && place.has('loader')) PREPARE.loader(place, keys, run, mode);
  },
  loader(place, _keys, run) {
    if (!place.isPlain) run.apply(place, { $nest: 'loader' });
    run.apply(place, specBetween(place.read(), unfoldLoader(place.read())));
  },
  plugin(place) {
    if (isDeferred(place.read())) return;
    const name = nameOf(place.read());
    throw new Refusal(`This ${name} is already constructed, so its options cannot be edited.`, {
      obstacle: { path: [], label: 'added at' },
      hint: `Add it as plugin(${name}, options). Or remove({ plugin: '${name}' }) and add a new one.`,
    });
  },
};

export const editEach: Command = (argument, place, run) => {
  // An edit may add or remove rules inside its target, so inner targets go first.
  for (const { path } of select(place, argument as Edit).reverse()) {
    run.within(place, path, (target) =>
      (argument as Edit).specs.forEach((spec, child) => run.applyChild(child, target, spec)),
    );
  }
};

export const removeEach: Command = (argument, place, run) => {
  inEachList(argument as Selection, place, run, (list, index) => run.apply(list, { $splice: [[index, 1]] }));
};

export const editOption: Command = (argument, place, run) => {
  const { scope, path, value, mode = 'add' } = argument as OptionEdit;
  PREPARE[scope](place, path.length > 0 ? [String(path[0])] : Object.keys(value as Fields), run, mode);
  run.apply(place, give(SELECTABLE[scope], place, path, value, mode));
};
