// The functions of webpkr/log, and the comparison of two configs.
export { alike } from './alike';
export { contextOf, modeOf, withDefaults } from './defaults';
export { differences, type Difference, type Side, type Traced } from './diff';
export { comparedFromOutside, mismatches, type Mismatch } from './differences';
export { diff, explain, formatLog, parseLog, reduce, serializeLog, type Explanation } from './library';
export { MOST_FILES, projectFiles } from './project-files';
