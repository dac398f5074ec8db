// Logs as JSON: saved logs, and recordings for another process or a browser.
export type { Arrival } from './decode';
export { contentDigest, functionDigest } from './digest';
export { encode, type Departure, type TextPlace } from './encode';
export { hasMaskedValues, logTooLarge, lossesOf, MAX_LOG_BYTES, readLog } from './read-log';
export { recordingOf } from './record';
export { RecordedBlame, type RecordedEntry, type Recording } from './recording';
export { writeEntry, writeLog } from './write-log';
