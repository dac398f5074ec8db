// The project's own bundler, asked without harm.
export { interceptChildren, wrapFunction } from './children';
export { isMakingCompiler, makeCompiler, tapsOf } from './compiler';
export { APPLY, isFromApply, pluginName, withoutPlugins, withPlugins, type Effective } from './effective';
export { allowProcesses, allowWrites, heldBack, installGuard, startGuard, strays, unguarded } from './guard';
export { entryOf, subjectOf, withEntries, type Subject } from './subject';
