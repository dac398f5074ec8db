/** Lines up cells in columns. `paint` may colour a cell after it has been padded. */
export function formatTable(
  rows: readonly (readonly string[])[],
  paint: (cell: string, column: number) => string = (cell) => cell,
): string[] {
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

/** A file's name with its line, which says so if it is not the line that holds the value. */
export function withLine(name: string, { line, through }: { line: number; through?: true }): string {
  return line === 0
    ? `${name} (line unknown)`
    : `${name}:${line}${through ? ' (came through here; line unknown)' : ''}`;
}
