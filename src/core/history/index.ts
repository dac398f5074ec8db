// What each entry changed, and the search for the entries that wrote a value.
export { align } from './align';
export { specBetween } from './between';
export { Blame, isEdit, type Replay } from './blame';
export { describeChange, lastReplacement, priorityWords, telling } from './change-text';
export { Playback, type Change, type Effect } from './changes';
export { historyOf, originIn, type Trace, type Write } from './history';
export { formatEntries, briefSpec } from './log-text';
