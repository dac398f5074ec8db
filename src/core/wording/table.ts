import { mask } from './secrets';

/** Lines up cells in columns. `paint` may colour a cell after it has been padded. */
export function formatTable(
  given: readonly (readonly string[])[],
  paint: (cell: string, column: number) => string = (cell) => cell,
): string[] {
  // A secret that was masked later would leave its row out of line.
  const rows = given.map((row) => row.map((cell) => mask(cell)));
  const widths: number[] = [];
  for (const row of rows) row.forEach((cell, column) => (widths[column] = Math.max(widths[column] ?? 0, cell.length)));
  return rows.map((row) => {
    const last = row.findLastIndex(Boolean);
    const cells = row.slice(0, last + 1).map((cell, column) => {
      if (widths[column] === 0) return '';
      return column === last
        ? paint(cell, column)
        : paint(cell, column) + ' '.repeat(widths[column]! - cell.length + 3);
    });
    return cells.join('');
  });
}

/** Past this column, a line is taken to be minified code, in which the line alone says little. */
export const FAR_COLUMN = 160;

/** A file's name with its line, which says so if it is not the line that holds the value. */
export function withLine(
  name: string,
  { line, column, through }: { line: number; column: number; through?: true },
): string {
  if (line === 0) return `${name} (line unknown)`;
  return `${name}:${line}${column > FAR_COLUMN ? `:${column}` : ''}${through ? ' (came through here; line unknown)' : ''}`;
}
