// The findings of webpkr check.
export { checkBuild, checkConfig, FINDING_IDS, type Checked } from './check';
export { type Finding } from './finding';
export { NOT_AT_FAULT } from './build';
export { exportedAs } from './new-plugin';
