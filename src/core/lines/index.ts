// Reads the user's files and their source maps, when a line is asked for.
export { definitionFile, formatDefinition, formatPortably } from './package-files';
export { readStack, fileOf } from './read-stack';
export {
  decodeText,
  formatFile,
  formatSource,
  positionsIn,
  readLines,
  readText,
  showPathsFrom,
  workingDir,
} from './source-lines';
export {
  mapReferenceIn,
  lineInFile,
  noteCompiledCode,
  noteSourceMap,
  originalSource,
  readMap,
  toFile,
  type Source,
} from './source-maps';
