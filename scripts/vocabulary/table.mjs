// Writes the graph of options as the table that an evaluation reads.
import { blockName, walk } from './options.mjs';

function partsOf({ props = {}, rest, item }) {
  return [...Object.values(props), rest, item].filter((part) => typeof part === 'object');
}

/** The options that demand an absolute path, or hold one that does. */
function holdingPaths(options) {
  const holding = new Set(options.filter((option) => option.abs));
  for (let size = -1; size !== holding.size;) {
    size = holding.size;
    for (const option of options) if (partsOf(option).some((part) => holding.has(part))) holding.add(option);
  }
  return holding;
}

export function writeTable(config) {
  const options = [...walk(config)].map((visit) => visit.option);
  const holding = holdingPaths(options);
  const rows = ['{}', '{"rest":1,"merge":"data"}'];
  const ids = new Map();

  function idOf(option) {
    if (option === undefined || option === 'data') return option && 1;
    if (ids.has(option)) return ids.get(option);
    // Options with named parts can contain themselves, so they take their row first. The others share equal rows.
    const own = option.props && rows.push('') - 1;
    if (own) ids.set(option, own);
    const { merge, singles, words, role, fn, abs } = option;
    const props =
      option.props && Object.fromEntries(Object.entries(option.props).map(([key, part]) => [key, idOf(part)]));
    const paths = holding.has(option) || undefined;
    const row = JSON.stringify({
      merge,
      singles,
      words,
      role,
      fn,
      abs,
      paths,
      rest: idOf(option.rest),
      item: idOf(option.item),
      props,
    });
    if (own) rows[own] = row;
    else if (!rows.includes(row)) rows.push(row);
    return own ?? rows.indexOf(row);
  }

  idOf(config);
  const keys = new Set(options.flatMap((option) => Object.keys(option.props ?? {})));
  const names = [...keys].map(blockName).filter(Boolean).sort();
  return [
    "import type { Shape } from '../shape';",
    '',
    '/** Row 0 is a single value, row 1 is free-form data, and row 2 is the config. */',
    'export const rows: readonly Shape[] = [',
    ...rows.map((row) => `  ${row},`),
    '];',
    '',
    `export const optionBlockNames: ReadonlySet<string> = new Set(${JSON.stringify(names)});`,
  ].join('\n');
}
