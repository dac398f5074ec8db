// A key or a name in a config may hold a terminal's escape codes. They are shown as text, and only our colours get through.

/** Stands for the escape character in our own colours, until they are printed. Unicode reserves it for such a use. */
export const PAINT = '\uFDD0';

const COLOUR = new RegExp(`${PAINT}(\\[\\d+m)`, 'g');

/** The escapes are JSON's, so this is right for JSON too. */
export function forTerminal(text: string): string {
  return text
    .replace(/(?![\n\t]|\r\n)\p{Cc}/gu, (code) => `\\u${code.charCodeAt(0).toString(16).padStart(4, '0')}`)
    .replace(COLOUR, '\x1b$1');
}

export function unpainted(text: string): string {
  return text.replace(COLOUR, '');
}
