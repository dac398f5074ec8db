import type { Commands, Draft } from '../../core/engine';
import { nameOf, nest, type Deferred } from '../../core/values';
import { editEach, editOption, insertEach, moveEach, narrow, removeEach, widen } from '../edits';

/** The commands for what the standard ones cannot say. Their arguments are plain data, so a saved log replays. */
export const namedCommands: Commands = {
  $editEach: (...args) => editEach(...args),
  $removeEach: (...args) => removeEach(...args),
  $beforeEach: (...args) => insertEach('before', ...args),
  $afterEach: (...args) => insertEach('after', ...args),
  $swapEach: (...args) => insertEach('instead', ...args),
  $moveEach: (...args) => moveEach(...args),
  $widen: (...args) => widen(...args),
  $narrow: (...args) => narrow(...args),
  $option: (...args) => editOption(...args),

  /** Adds a deferred plugin to a list, or its options to the one of its class that is there. */
  $gather(argument, place, run) {
    const { $new: type, options } = argument as Deferred;
    const isSame = (item: Draft): boolean => item.has('$new') && nameOf(item.peek('$new').read()) === nameOf(type);
    const index = place.isList ? place.find(nameOf(type), isSame) : -1;
    run.apply(place, index < 0 ? { $push: [argument] } : nest([index, 'options'], { $merge: options }));
  },
};
