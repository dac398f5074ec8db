// The lines that the command gives for the values of a config.
import { basename } from 'node:path';
import { explain, parseLog } from 'webpkr/log';

export async function tracedLog(t, app, flags = []) {
  const { status, stdout, all } = await app.webpkr(['log', '--json', ...flags]);
  t.is(status, 0, all);
  return parseLog(stdout);
}

/** `file:line` of each write at a path, oldest first. A line that only led to the value has a `?`. */
export function linesOf(log, path) {
  return explain(log, path).writes.map(
    ({ entry: { source } }) => `${basename(source.file)}:${source.line}${source.through ? '?' : ''}`,
  );
}
