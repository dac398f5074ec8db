import { styleText } from 'node:util';
import { masked } from '../../core/secrets';
import { forTerminal, PAINT } from '../../core/wording';

type Style = Parameters<typeof styleText>[0];

let chosenColours: boolean | undefined;

/** For a process that answers on behalf of the one with the terminal. */
export function useColours(colours: boolean): void {
  chosenColours = colours;
}

export function hasColours(stream: NodeJS.WriteStream): boolean {
  return chosenColours ?? Boolean(stream.isTTY && !process.env.NO_COLOR && process.env.TERM !== 'dumb');
}

function painted(style: Style, text: string): string {
  const [open, close] = styleText(style, ' ', { validateStream: false }).replaceAll('\x1b', PAINT).split(' ');
  return open + text + close;
}

export function paint(style: Style, text: string, stream: NodeJS.WriteStream = process.stdout): string {
  return hasColours(stream) && text ? painted(style, text) : text;
}

/** Paints the columns of a table, each in its own style. */
export function painter(styles: readonly (Style | undefined)[]): (cell: string, column: number) => string {
  return (cell, column) => (styles[column] ? paint(styles[column], cell) : cell);
}

export function indented(lines: readonly string[]): string[] {
  return lines.map((line) => `  ${line}`);
}

/** For what has to be said at once, before the answer. */
export function warn(text: string): void {
  process.stderr.write(forTerminal(text));
}

/** What a config prints is not our answer, so it goes to stderr, without secrets. This gives the way to print the answer. */
export function reserveOutput(): (out: string, error: string) => Promise<unknown> {
  const { stdout, stderr } = process;
  const [writeOut, writeError] = [stdout.write.bind(stdout), stderr.write.bind(stderr)];
  stdout.write = stderr.write = (chunk: string | Uint8Array, ...more: unknown[]) =>
    writeError(masked(Buffer.from(chunk).toString()), ...(more as []));
  // A reader such as `head` may close the pipe before we are done, and that is not an error.
  stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') throw error;
  });
  return (out, error) =>
    Promise.all([
      new Promise((done) => writeOut(forTerminal(out), done)),
      new Promise((done) => writeError(forTerminal(error), done)),
    ]);
}
