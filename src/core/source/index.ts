// Call sites, and the error that names the user's line.
export {
  callingFiles,
  captureCallSite,
  formatLines,
  lineOf,
  linesAt,
  linesOf,
  ownLine,
  somewhereIn,
  sourceOf,
  throughCall,
  type Lines,
  type Site,
} from './call-site';
export { errorAt, formatProblem, locate, mentionsOf, WebpkrError, type Mention } from './error';
export type { Source } from '../lines';
