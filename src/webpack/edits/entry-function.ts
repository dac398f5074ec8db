import { Reducer, type Application, type Draft } from '../../core/engine';
import { copy, Described, isFunction, isPromise, own, type AnyFunction, type Spec } from '../../core/values';

/**
 * Where `entry` is a function, puts one in its place that applies `spec` to what it gives. Tells whether it was.
 * A saved log has only the function's name, and that stays.
 */
export function editEntryFunction(spec: Spec, place: Draft, run: Application): boolean {
  const original = place.peek('entry').read();
  if (!isFunction(original)) return original instanceof Described;
  const { entry: logged } = run;
  function edited(given: unknown): unknown {
    const reducer = new Reducer({ named: run.namedCommands, commands: run.specContext?.commands });
    reducer.resume([], { entry: given });
    reducer.add({ ...logged!, spec });
    return copy(own(reducer.draft.read(), 'entry'));
  }
  function entry(this: unknown, ...args: unknown[]): unknown {
    const given: unknown = Reflect.apply(original as AnyFunction, this, args);
    return isPromise(given) ? given.then(edited) : edited(given);
  }
  run.within(place, ['entry'], (draft) => run.set(draft, entry));
  return true;
}
