// Finds the values that make one build fail where another works.
export { compare, type Candidate } from './candidates';
export { Journal } from './journal';
export { MOST_CAUSES, search, type Verdict } from './search';
export { buildTrial, outputFolderOf, type Built } from './trial';
