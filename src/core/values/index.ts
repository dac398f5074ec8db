// Plain data: its kinds, paths, copies and equality, and the error for a fault whose line is not known yet.
export {
  containersIn,
  copy,
  copyGraph,
  hiddenKeys,
  keepHidden,
  reorder,
  SHALLOW,
  shallowCopy,
  snapshot,
  withOriginals,
} from './copy';
export {
  isContainer,
  isFunction,
  isInstance,
  isLiteral,
  isObject,
  isPlain,
  isPromise,
  isRegExp,
  own,
  setKey,
  symbolsOf,
  toList,
  type AnyFunction,
  type Fields,
} from './data';
export { equal, equalBy, isStillCopyOf, type Equality, type OtherEquality } from './equal';
export {
  AFTERWARDS,
  argumentsOf,
  CONSTRUCT,
  defer,
  Described,
  dig,
  fieldsOf,
  givenArgumentsOf,
  isDeferred,
  keptOptions,
  mayBeLibrary,
  nameOf,
  placesOfOptions,
  noteArguments,
  noteChanged,
  noteGivenArguments,
  requestOf,
  stateOf,
  visibleParts,
  wholeArgumentsOf,
  WIPED,
  type Constructor,
  type Deferred,
  type Exported,
} from './instances';
export { getOrAdd, groupBy } from './keyed';
export { MAX_DEPTH, MAX_ENTRIES, tooDeep, tooManyEntries } from './limits';
export { isReserved, nest, under, type Spec } from './nesting';
export { once } from './once';
export { formatPath, parsePath, startsWith, toIndex, toPath, type Key, type Path } from './path';
export { messageOf, NotInLog, SpecError } from './spec-error';
export { andThen } from './and-then';
export { attempt } from './attempt';
