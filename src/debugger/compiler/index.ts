// The project's own bundler, asked without harm.
export { detaching, interceptChildren, wrapFunction } from './children';
export { isMakingCompiler, makeCompiler } from './compiler';
export { isFromApply, pluginName, withoutPlugins, withPlugins, type Effective } from './effective';
export { allowWrites, heldBack, installGuard, startGuard, strays, unguarded } from './guard';
export { entryOf, subjectOf, withSpecs, type Subject } from './subject';
export { keepTaps, progress, runCompiler, Stuck } from './run';
