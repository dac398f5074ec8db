// The commands, and the reducer that applies a log.
export { Application, resultOf } from './application';
export { cannotReplay, standardCommands, type Command, type Commands } from './commands';
export { currentLogOf, unchangedRecordOf, entryForConfig, logOf, maskedLogText, release, remember } from './configs';
export { debuggerHooks } from './debugger-hooks';
export { Draft } from './draft';
export { effectsOf } from './effects';
export { keyed } from './keyed';
export { Reducer, replay, type ReducerOptions } from './reducer';
export { noteSpecContext, type CustomCommands, type SpecContext } from './spec-context';
export { standardSpecsOf } from './standard-specs';
