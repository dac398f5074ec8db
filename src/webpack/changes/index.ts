// What became of the options of older versions of webpack and its dev server.
export { cured, describeCure, mergedInto, type Change, type Cure } from './change';
export { proxyList } from './dev-server';
export { currentDevtool } from './options';
export { splitChain } from './rules';
export { changesFor, cureIn, currentOptions, isOldIn } from './table';
export { templateOf, writtenAs } from './written';
