export { logOf, type LogEntry } from '../engine';
export {
  diff,
  explain,
  formatLog,
  parseLog,
  reduce,
  serializeLog,
  type Difference,
  type Explanation,
} from '../inspect';
