// Fixes: tried as specs, and written as patches of the source.
export { type Patch } from './patch';
export { triedFixes, type Fix } from './try';
export { balance, tallyOf, type Tally } from './values';
export { isWritable, writePatches } from './write';
export { fixJson, fixLines, hunkLines } from './wording';
