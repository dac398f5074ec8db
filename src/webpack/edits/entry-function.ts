// Where `entry` is a function, a change applies to what it gives when webpack calls it.
import { noteSpecContext, Reducer, type Application, type Draft } from '../../core/engine';
import { copy, Described, isFunction, isPlain, isPromise, own, type Spec } from '../../core/values';
import { CONFIG, partOf, specForOption, type Addition } from '../options';

/**
 * If `place` has a function, puts one there that applies `spec` to a config with the entries that it gives. Tells
 * whether it had. A saved log has only the function's name, and that stays.
 */
function wrap(spec: Spec, place: Draft, run: Application): boolean {
  const original = place.read();
  if (!isFunction(original)) return original instanceof Described;
  const { entry: logged, specContext, namedCommands, givenCommands } = run;
  if (specContext) noteSpecContext(spec, specContext);
  function edited(given: unknown): unknown {
    const reducer = new Reducer({ named: namedCommands, commands: givenCommands });
    reducer.resume([], { entry: given });
    reducer.add({ ...logged!, spec });
    return copy(own(reducer.draft.read(), 'entry'));
  }
  run.set(place, function entry(this: unknown, ...args: unknown[]): unknown {
    const given: unknown = Reflect.apply(original, this, args);
    return isPromise(given) ? given.then(edited) : edited(given);
  });
  return true;
}

/** The same for the config in `place`. */
export function editEntryFunction(spec: Spec, place: Draft, run: Application): boolean {
  let isWrapped = false;
  if (place.has('entry')) run.within(place, ['entry'], (entry) => (isWrapped = wrap(spec, entry, run)));
  return isWrapped;
}

/** Gives a value to the `entry` in `place`. */
export function addToEntries(given: Addition, place: Draft, run: Application): void {
  if (wrap({ entry: { $option: given } }, place, run)) return;
  const { path, value, mode = 'add' } = given;
  // The function may be a tool's, so the user cannot name its modules.
  if (!place.isPlain && !place.isMissing && (path.length > 0 || isPlain(value))) run.apply(place, { $nest: 'main' });
  run.apply(place, specForOption(partOf(CONFIG, 'entry'), place, path, value, mode));
}
