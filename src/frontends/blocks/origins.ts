import { readLines } from '../../core/lines';
import { captureCallSite, locate, sourceOf, type Site, type Source } from '../../core/source';
import type { Block, Origin } from './protocol';

const origins = new WeakMap<Block, Origin>();

export function withOrigin(origin: Origin, block: Block): Block {
  origins.set(block, origin);
  return block;
}

/** Makes the function that users call, whose blocks remember its name and the user's line. */
export function named<Args extends unknown[]>(name: string, make: (...args: Args) => Block): (...args: Args) => Block {
  function call(...args: Args): Block {
    const site = captureCallSite(call);
    try {
      return withOrigin({ name, site }, make(...args));
    } catch (thrown) {
      throw locate(thrown, site);
    }
  }
  makers.set(call, name);
  return call;
}

const makers = new WeakMap<object, string>();

/** The name of a function that makes blocks, which is easily taken for a block itself. */
export function makerName(value: object): string | undefined {
  return makers.get(value);
}

interface Written {
  name: string;
  source: Source;
}

/** The items of the array that is the last argument of the call at `start`, as far as the source shows them. */
function itemsWrittenAt(start: Source): Written[] {
  const { tokenizer } = require('acorn') as typeof import('acorn');
  const lines = readLines(start.file).slice(start.line - 1);
  const text = ' '.repeat(start.column - 1) + lines.join('\n').slice(start.column - 1);
  let items: Written[] = [];
  let depth = 0;
  let previous = '';
  let inList = false;
  let naming = false;
  try {
    for (const token of tokenizer(text, { ecmaVersion: 'latest', locations: true })) {
      const word = text.slice(token.start, token.end);
      const { label } = token.type;
      if (inList && depth === 2 && (previous === '[' || previous === ',') && label !== ']') {
        if (label === '...') return [];
        const { line, column } = token.loc!.start;
        items.push({ name: '', source: { file: start.file, line: start.line + line - 1, column: column + 1 } });
        naming = true;
      }
      naming &&= label === 'name' || label === '.';
      if (naming) items.at(-1)!.name += word;
      if (depth === 1 && label !== ',' && label !== ')')
        [inList, items] = [label === '[' && /^[(,]$/.test(previous), []];
      if (/^([([{]|\$\{)$/.test(label)) depth++;
      if (/^[)\]}]$/.test(label) && --depth <= 0) return items;
      previous = label;
    }
  } catch {
    // Not JavaScript that we can read.
  }
  return [];
}

const writtenLists = new WeakMap<Site, Written[]>();

function writtenAt(listSite: Site | undefined): Written[] {
  const source = sourceOf(listSite);
  if (!listSite || !source) return [];
  if (!writtenLists.has(listSite)) writtenLists.set(listSite, itemsWrittenAt(source));
  return writtenLists.get(listSite)!;
}

/** A block of the user's, or a published one, does not tell its name or line. The list that it stands in does. */
export function originOf(list: readonly Block[], index: number, listSite: Site | undefined): Origin {
  const block = list[index]!;
  const written = (): Written | undefined =>
    writtenAt(listSite).length === list.length ? writtenAt(listSite)[index] : undefined;
  return (
    origins.get(block) ?? {
      get name() {
        return written()?.name || block.name || 'block';
      },
      site: {
        get source() {
          return written()?.source ?? sourceOf(listSite);
        },
      },
    }
  );
}
