// The findings of webpkr check.
export { checkConfig, FINDING_IDS } from './check';
export { type Finding } from './finding';
export { MOST_FILES, projectFiles } from './project-files';
