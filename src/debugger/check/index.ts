// The findings of webpkr check.
export { addRunFindings, CANNOT_TELL, checkBuild, checkConfig, FINDING_IDS, KINDS, type Checked } from './check';
export { curesFor } from './cures';
export { conclusionOf, isSure, type Explained } from './run';
export { Survey } from './survey';
export { transpilerCures } from './transpiler-cures';
export { type Finding } from './finding';
export { NOT_AT_FAULT } from './build';
export { exportedAs } from './new-plugin';
export { notesOnIdle } from './waivers';
export { changedMeaning } from './changed-meaning';
