import { workingDir } from '../lines';
import type { Entry } from '../log';
import { formatLines } from '../source';
import { formatPath, isLiteral, own, toIndex, type Key } from '../values';
import { formatTable, shortenPathsIn, show } from '../wording';

/** A path without the start that the name of its block has said already. `rule` says `rules` too. */
function placeText(path: readonly Key[], block: string): string {
  const said = block.split('.').filter(Boolean);
  const differs = path.findIndex((key, depth) => key !== said[depth] && key !== `${said[depth]}s`);
  return differs < 0 ? '' : `${formatPath(path.slice(differs))} `;
}

function clauses(spec: unknown, path: Key[], block: string, width: number): string[] {
  const where = placeText(path, block);
  if (!isLiteral(spec) || path.length > 12) return [`${where}$apply ${show(spec, width)}`];
  return Object.entries(spec).flatMap(([key, inner]) => {
    if (!key.startsWith('$')) return clauses(inner, [...path, toIndex(key) ?? key], block, width);
    if (isLiteral(inner) && Array.isArray(inner.path) && 'scope' in inner) {
      const words = [placeText(inner.path, block) + key, inner.mode, 'value' in inner && show(inner.value, width)];
      return words.filter(Boolean).join(' ');
    }
    if (!isLiteral(inner) || !('selector' in inner)) return `${where}${key} ${show(inner, width)}`;
    // The specs of an edit are its children, which have lines of their own.
    const sides = ['before', 'after'].flatMap((side) =>
      side in inner ? [side, show(own(inner[side], 'selector'), width)] : [],
    );
    return [where + key, show(inner.selector, width), ...sides].join(' ');
  });
}

/** A spec in the form `output.filename $set '[name].js'`, one clause for each command. */
function wholeSpec({ spec }: Entry): string[] {
  return clauses(spec, [], '', 100);
}

/** The same at a glance: without the path that the block has said, and with short paths for the project's files. */
export function briefSpec({ spec, block }: Entry, width = 100): string[] {
  shortenPathsIn(workingDir());
  try {
    return clauses(spec, [], block, width);
  } finally {
    shortenPathsIn(undefined);
  }
}

function rowsOf(entry: Entry, step: string, depth: number, specText: typeof wholeSpec): string[][] {
  const [first = '', ...more] = entry.skipped === undefined ? specText(entry) : [`skipped: ${entry.skipped}`];
  const block = '  '.repeat(depth) + [...entry.via, entry.block].join(' > ');
  return [
    [step, entry.priority.join(' '), formatLines(entry), block, first],
    ...more.map((clause) => ['', '', '', '', clause]),
    ...(entry.children ?? []).flatMap((child) =>
      rowsOf({ ...child, via: ownVia(child, entry) }, '', depth + 1, specText),
    ),
  ];
}

function ownVia(child: Entry, parent: Entry): readonly string[] {
  return child.via.filter((name) => !parent.via.includes(name));
}

/** The log as text for people: step, priority, file:line, block, spec. */
export function formatEntries(
  log: readonly Entry[],
  paint?: (cell: string, column: number) => string,
  specText = wholeSpec,
): string {
  return formatTable(
    log.flatMap((entry, index) => rowsOf(entry, `#${index + 1}`, 0, specText)),
    paint,
  ).join('\n');
}
