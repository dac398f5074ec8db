import { nameOf, nest, type Commands, type Deferred, type Draft } from '../engine';
import { editEach, editOption, insertEach, removeEach } from './edits';

/** The commands for what the standard ones cannot say. Their arguments are plain data, so a saved log replays. */
export const namedCommands: Commands = {
  // Called, and not just named, so that a script without edits does not load them.
  $editEach: (...args) => editEach(...args),
  $removeEach: (...args) => removeEach(...args),
  $beforeEach: (...args) => insertEach(0, ...args),
  $afterEach: (...args) => insertEach(1, ...args),
  $option: (...args) => editOption(...args),

  /** Adds a deferred plugin to a list, or its options to the one of its class that is there. */
  $gather(argument, place, run) {
    const { $new: type, options } = argument as Deferred;
    const isSame = (item: Draft): boolean => item.has('$new') && nameOf(item.peek('$new').read()) === nameOf(type);
    const index = place.isList ? place.find(nameOf(type), isSame) : -1;
    run.apply(place, index < 0 ? { $push: [argument] } : nest([index, 'options'], { $merge: options }));
  },
};
