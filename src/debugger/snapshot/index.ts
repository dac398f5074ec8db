// A config as text to commit and to review, and what has changed since.
export { blocksIn, linesOf, type Block } from './block';
export { changesBetween, namingPartOf, withVarying, type Changed } from './compare';
export {
  formatSnapshot,
  headingOf,
  isSnapshot,
  parseSnapshot,
  type Section,
  type Settings,
  type Snapshot,
} from './file';
export { Layout, snapshotOf } from './layout';
export { Writers } from './writers';
