// Call sites, and the error that names the user's line.
export { callingFiles, captureCallSite, lineOf, somewhereIn, sourceOf, throughCall, type Site } from './call-site';
export { errorAt, formatProblem, locate, WebpkrError, type Mention } from './error';
export type { Source } from '../lines';
