// The user's files and lines, and the error that names them.
export {
  callingFiles,
  captureCallSite,
  lineOf,
  readStack,
  somewhereIn,
  sourceOf,
  throughCall,
  type Site,
} from './call-site';
export { errorAt, formatProblem, locate, WebpkrError, type Mention } from './error';
export { decodeText, formatFile, formatSource, positionsIn, readLines } from './source-lines';
export {
  mapReferenceIn,
  noteCompiledCode,
  noteSourceMap,
  originalSource,
  readMap,
  toFile,
  type Source,
} from './source-maps';
