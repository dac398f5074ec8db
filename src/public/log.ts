export { logOf } from '../core/engine';
export type { LogEntry } from '../core/log';
export {
  diff,
  explain,
  formatLog,
  parseLog,
  reduce,
  serializeLog,
  type Difference,
  type Explanation,
} from '../debugger/inspect';
