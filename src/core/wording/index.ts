// Values, tables and suggestions as text for people.
export { didYouMean, nearest } from './nearest';
export { listSome, shortenPathsIn, show, showAll, showKey } from './show';
export { FAR_COLUMN, formatTable, withLine } from './table';
export { addSecret, knownSecrets, mapTexts, mask, SHORTEST_SECRET, withOwnSecrets } from './secrets';
export { TextSet } from './text-set';
