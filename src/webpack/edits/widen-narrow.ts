// `$widen` and `$narrow` take the conditions of a rule, as `{ test, include, ... }`.
import type { Application, Command, Draft } from '../../core/engine';
import { equal, nest, own, SpecError, toList, type Fields, type Path, type Spec } from '../../core/values';
import { addItems } from '../options';

/** These hold a condition for each of their keys. */
const BY_KEY = ['descriptionData', 'with', 'assert'];

function both(place: Draft, condition: unknown): Spec[] {
  if (place.isMissing) return [{ $set: condition }];
  return [{ $nest: 0 }, { $nest: 'and' }, { and: { $push: [condition] } }];
}

function either(place: Draft, condition: unknown): Spec[] {
  return [addItems(place, toList(condition), false)];
}

function applyAt(place: Draft, path: Path, run: Application, specsFor: (part: Draft) => Spec[]): void {
  for (const spec of specsFor(path.reduce((draft, key) => draft.peek(key), place))) run.apply(place, nest(path, spec));
}

export const widen: Command = (conditions, place, run) => {
  for (const [name, condition] of Object.entries(conditions as Fields)) {
    if (name === 'include' && !place.peek('exclude').isMissing)
      applyAt(place, ['exclude'], run, (part) => both(part, { not: condition }));
    // A condition that the rule lacks takes everything already.
    if (place.peek(name).isMissing) continue;
    if (!BY_KEY.includes(name)) applyAt(place, [name], run, (part) => either(part, condition));
    else {
      const keys = Object.keys(place.peek(name).read() as Fields);
      if (keys.length !== 1 || !equal(keys, Object.keys(condition as Fields))) {
        throw new SpecError(
          `widen() can add to ${name} only where both have the same one key, and ${run.where} has ${keys.join(', ')}.`,
        );
      }
      applyAt(place, [name, keys[0]!], run, (part) => either(part, own(condition, keys[0]!)));
    }
  }
};

export const narrow: Command = (conditions, place, run) => {
  for (const [name, condition] of Object.entries(conditions as Fields)) {
    if (BY_KEY.includes(name))
      for (const [key, each] of Object.entries(condition as Fields))
        applyAt(place, [name, key], run, (part) => both(part, each));
    else if (name === 'glob' && !place.peek(name).isMissing)
      applyAt(place, ['resource'], run, (part) => both(part, { glob: condition }));
    else
      applyAt(place, [name], run, (part) => (name === 'exclude' && !part.isMissing ? either : both)(part, condition));
  }
};
