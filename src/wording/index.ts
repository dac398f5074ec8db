// Values, tables and suggestions as text for people.
export { didYouMean, nearest } from './nearest';
export { shortenPathsIn, show, showAll, showKey } from './show';
export { formatTable, withLine } from './table';
