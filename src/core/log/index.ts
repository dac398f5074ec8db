// The entries of a log, and their order.
export { NONE, publish, type EffectStep, type Entry, type LogEntry } from './entry';
export { inPriorityOrder, type Priority } from './priority';
