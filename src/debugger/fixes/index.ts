// Fixes: tried as specs, and written as patches of the source.
export { lookOf, type Look } from './look';
export { recoverFixes } from './on-trial';
export { writeInOneStep } from './one-step';
export type { Hunk } from './patch';
export { fixInRounds, type Choice, type Outcome } from './rounds';
export { triedFixes, type Fix, type Refusals, type Tried } from './try';
export { type Asker } from './verify';
export { fixJson, fixLines, hunkLines, unsafeLines, verdictJson, verdictText } from './wording';
