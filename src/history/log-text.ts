import type { Entry } from '../engine';
import { formatSource, lineOf } from '../source';
import { formatPath, isLiteral, toIndex, type Key } from '../values';
import { formatTable, show } from '../wording';

function clauses(spec: unknown, path: Key[], width: number): string[] {
  const where = path.length > 0 ? `${formatPath(path)} ` : '';
  if (!isLiteral(spec) || path.length > 12) return [`${where}$apply ${show(spec, width)}`];
  return Object.entries(spec).flatMap(([key, inner]) => {
    if (!key.startsWith('$')) return clauses(inner, [...path, toIndex(key) ?? key], width);
    if (isLiteral(inner) && Array.isArray(inner.path) && 'scope' in inner) {
      const words = [formatPath(inner.path), key, inner.mode, 'value' in inner && show(inner.value, width)];
      return words.filter(Boolean).join(' ');
    }
    // The specs of an edit are its children, which have lines of their own.
    return `${where}${key} ${show(isLiteral(inner) && 'selector' in inner ? inner.selector : inner, width)}`;
  });
}

/** A spec in the form `output.filename $set '[name].js'`, one clause for each command. */
export function formatSpec(spec: unknown, width = 100): string[] {
  return clauses(spec, [], width);
}

function rowsOf(entry: Entry, step: string, depth: number): string[][] {
  const [first = '', ...more] = entry.skipped === undefined ? formatSpec(entry.spec) : [`skipped: ${entry.skipped}`];
  const block = '  '.repeat(depth) + [...entry.via, entry.block].join(' > ');
  return [
    [step, entry.priority.join(' '), formatSource(lineOf(entry)), block, first],
    ...more.map((clause) => ['', '', '', '', clause]),
    ...(entry.children ?? []).flatMap((child) =>
      rowsOf({ ...child, source: lineOf(child), via: ownVia(child, entry) }, '', depth + 1),
    ),
  ];
}

function ownVia(child: Entry, parent: Entry): readonly string[] {
  return child.via.filter((name) => !parent.via.includes(name));
}

/** The log as text for people: step, priority, file:line, block, spec. */
export function formatEntries(log: readonly Entry[], paint?: (cell: string, column: number) => string): string {
  return formatTable(
    log.flatMap((entry, index) => rowsOf(entry, `#${index + 1}`, 0)),
    paint,
  ).join('\n');
}
