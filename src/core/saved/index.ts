// Logs as JSON: saved logs, and recordings for another process or a browser.
export { contentDigest, functionDigest } from './digest';
export { encode } from './encode';
export { logTooLarge, lostIn, MAX_LOG_BYTES, readLog, writeEntry, writeLog } from './log-file';
export { recordingOf } from './record';
export { RecordedBlame, type RecordedEntry, type Recording } from './recording';
