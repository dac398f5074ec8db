// Values, tables and suggestions as text for people.
export { didYouMean, nearest } from './nearest';
export { listSome, shortenPathsIn, show, showAll, showKey } from './show';
export { FAR_COLUMN, formatTable, withLine } from './table';
export { addSecret, isCommon, knownSecrets, LONG_SECRET, mapTexts, mask, withOwnSecrets } from './secrets';
export { TextSet } from './text-set';
export { forTerminal, PAINT, unpainted } from './terminal';
