import type { Commands, Draft } from '../engine';
import { nameOf, nest, type Deferred } from '../values';
import * as lazy from './lazy';

/** The commands for what the standard ones cannot say. Their arguments are plain data, so a saved log replays. */
export const namedCommands: Commands = {
  $editEach: (...args) => lazy.edits().editEach(...args),
  $removeEach: (...args) => lazy.edits().removeEach(...args),
  $beforeEach: (...args) => lazy.edits().insertEach('before', ...args),
  $afterEach: (...args) => lazy.edits().insertEach('after', ...args),
  $swapEach: (...args) => lazy.edits().insertEach('instead', ...args),
  $widen: (...args) => lazy.edits().widen(...args),
  $narrow: (...args) => lazy.edits().narrow(...args),
  $option: (...args) => lazy.edits().editOption(...args),

  /** Adds a deferred plugin to a list, or its options to the one of its class that is there. */
  $gather(argument, place, run) {
    const { $new: type, options } = argument as Deferred;
    const isSame = (item: Draft): boolean => item.has('$new') && nameOf(item.peek('$new').read()) === nameOf(type);
    const index = place.isList ? place.find(nameOf(type), isSame) : -1;
    run.apply(place, index < 0 ? { $push: [argument] } : nest([index, 'options'], { $merge: options }));
  },
};
