/** The text that a user would get who made the shown changes by hand. */
export function byHand(code, hunks, lineEnd = '\n') {
  const lines = code.split(lineEnd);
  for (const { line, removed, added } of hunks.toSorted((a, b) => b.line - a.line))
    lines.splice(line - 1, removed.length, ...added);
  return lines.join(lineEnd);
}
