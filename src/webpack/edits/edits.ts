import type { Application, Command, Draft } from '../../core/engine';
import { specBetween } from '../../core/history';
import {
  dig,
  getOrAdd,
  isDeferred,
  SpecError,
  type Deferred,
  type Fields,
  type Path,
  type Spec,
} from '../../core/values';
import { keepingDefaults, SELECTABLE, specForOption, type Addition } from '../options';
import { unfoldLoader, unfoldUse } from '../rules';
import { addToEntries, editEntryFunction } from './entry-function';
import { deferredFrom } from './rebuild';
import { select } from './select';
import type { Kind, Selection } from './selector';

/** A selection, with one spec for each child of the entry. */
interface Edit extends Selection {
  specs: Spec[];
}

/** A block inside an `edit`. Its spec is worked out for each target, since they may hold different things. */
export interface OptionEdit extends Addition {
  /** `entries` is what an `entry` function gives. */
  scope: Kind | 'entries';
  /** The project's folder, where a loader is asked how it reads its query. */
  dir?: string;
  /** Whether a list that is unset keeps what is in effect. */
  keepsDefaults?: true;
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

export function insertEach(
  where: 'before' | 'after' | 'instead',
  argument: unknown,
  place: Draft,
  run: Application,
): void {
  inEachList(argument as Edit, place, run, (list, index) => {
    const { specs } = argument as Edit;
    let position = where === 'after' ? index + 1 : index;
    if (where === 'instead') run.apply(list, { $splice: [[index, 1]] });
    specs.forEach(({ $push: items }, child) => {
      if (!Array.isArray(items)) return;
      run.applyChild(child, list, { $splice: [[position, 0, ...items]] });
      position += items.length;
    });
  });
}

/** A replay finds the plugin as a build has left it, so each edit keeps what it worked out. */
const rebuilt = new WeakMap<OptionEdit, WeakMap<object, Deferred>>();

/** What has to happen to a target before the options named by `keys` can be given to it. */
const PREPARE: Record<Kind, (place: Draft, keys: string[], run: Application, edit: OptionEdit) => void> = {
  rule(place, keys, run, edit) {
    if (keys.includes('use') && place.peek('use').isMissing)
      for (const spec of unfoldUse(place)) run.apply(place, spec);
    const shorthand = keys.find((key) => key === 'loader' || key === 'options');
    if (shorthand && edit.mode !== 'remove' && !place.peek('use').isMissing) {
      throw new SpecError(`${shorthand}() cannot go into ${run.where}, because that rule lists its loaders in use.`, {
        obstacle: { path: ['use'], label: 'listed at' },
        hint: "Select the loader as well: edit({ rule: ..., loader: 'name' }, ...)",
      });
    }
    if (keys.includes('options') && place.has('loader')) PREPARE.loader(place, keys, run, edit);
  },
  loader(place, _keys, run, { dir }) {
    if (!place.isPlain) run.apply(place, { $nest: 'loader' });
    run.apply(place, specBetween(place.read(), unfoldLoader(place.read(), dir)));
  },
  plugin(place, _keys, run, edit) {
    const plugin = place.read() as object;
    if (isDeferred(plugin)) return;
    const known = getOrAdd(rebuilt, edit, () => new WeakMap());
    if (!known.has(plugin)) known.set(plugin, deferredFrom(plugin, run.entry?.site));
    run.set(place, known.get(plugin));
  },
  entry() {},
};

/** The rules around the one at `path`. They decide first, so a rule can take no more than they do. */
function rulesAround(path: Path, inRule: boolean): Path[] {
  const depths = [...path.keys()].filter(
    (depth) => (path[depth] === 'rules' || path[depth] === 'oneOf') && (inRule || depth > 1),
  );
  return depths.map((depth) => path.slice(0, depth));
}

export const editEach: Command = (argument, place, run) => {
  const { selector, specs, inRule = false } = argument as Edit;
  if ('entry' in selector && editEntryFunction({ $editEach: argument }, place, run)) return;
  // Only a named entry can have options beside its modules.
  const isForModules = ({ $option }: Spec): boolean => !$option || dig($option, ['path', 0]) === 'import';
  let targets = select(place, argument as Edit).reverse();
  if ('entry' in selector && targets[0]?.path.length === 1 && !specs.every(isForModules)) {
    run.apply(place, { entry: { $nest: 'main' } });
    targets = [{ path: ['entry', 'main'] }];
  }
  // An edit may add or remove rules inside its target, so inner targets go first.
  for (const { path } of targets)
    run.within(place, path, (target) => specs.forEach((spec, child) => run.applyChild(child, target, spec)));
  specs.forEach((spec, child) => {
    if (!spec.$widen) return;
    const around = new Map(
      targets.flatMap(({ path }) => rulesAround(path, inRule)).map((path) => [String(path), path]),
    );
    for (const { path } of targets) around.delete(String(path));
    for (const path of around.values()) run.within(place, path, (rule) => run.applyChild(child, rule, spec));
  });
};

export const removeEach: Command = (argument, place, run) => {
  const selection = argument as Selection;
  if (!('entry' in selection.selector))
    return inEachList(selection, place, run, (list, index) => run.apply(list, { $splice: [[index, 1]] }));
  if (editEntryFunction({ $removeEach: argument }, place, run)) return;
  for (const { path } of select(place, selection))
    run.apply(place, { entry: path.length > 1 ? { $unset: [path[1]] } : { $set: {} } });
};

export const editOption: Command = (argument, place, run) => {
  const edit = argument as OptionEdit;
  const { scope, path, mode = 'add' } = edit;
  if (scope === 'entries') return addToEntries(edit, place, run);
  PREPARE[scope](place, path.length > 0 ? [String(path[0])] : Object.keys(edit.value as Fields), run, edit);
  const value = edit.keepsDefaults ? keepingDefaults(SELECTABLE[scope], place, edit) : edit.value;
  // An entry that is just its modules stays so, as frameworks expect.
  const isBare = scope === 'entry' && !place.isPlain && path[0] === 'import' && (mode !== 'remove' || path.length > 1);
  run.apply(place, specForOption(SELECTABLE[scope], place, isBare ? path.slice(1) : path, value, mode));
};
