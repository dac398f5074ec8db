// The core: entries, their order, the commands, and the reducer. It knows nothing of webpack.
export { Application, resultOf, type SpecContext } from './application';
export { cannotReplay, standardCommands, type Command, type Commands } from './commands';
export { currentLogOf, entryForConfig, logOf, release, remember } from './configs';
export { debuggerHooks } from './debugger-hooks';
export { Draft } from './draft';
export { NONE, type Entry, type LogEntry } from './entry';
export { keyed } from './keyed';
export { inPriorityOrder, type Priority } from './priority';
export { noteSpecContext, Reducer, replay, type ReducerOptions } from './reducer';
