import {
  argumentsOf,
  Described,
  fieldsOf,
  formatPath,
  isObject,
  isPlain,
  nameOf,
  type Key,
  type Path,
} from '../../../core/values';
import { show } from '../../../core/wording';

export interface TreeRow {
  path: Path;
  /** The path as text. */
  id: string;
  value: unknown;
  /** Whether it has parts, and whether they are shown. */
  open: boolean | undefined;
}

function partsOf(value: unknown): [Key, unknown][] {
  const args = argumentsOf(value);
  if (args) return args.length > 0 ? [['options', args[0]]] : [];
  if (value instanceof Described) return isPlain(value.detail) ? Object.entries(fieldsOf(value)) : [];
  return Array.isArray(value) ? [...value.entries()] : isPlain(value) ? Object.entries(value) : [];
}

/** What stands after the key of a row whose parts are shown below it. */
export function heading(value: unknown): string {
  if (argumentsOf(value)) return `new ${nameOf(value)}`;
  if (value instanceof Described) return nameOf(value);
  return Array.isArray(value) ? `${value.length} item${value.length === 1 ? '' : 's'}` : '';
}

/** The rows of a config. A search keeps those that it finds, with what is above and below them. */
export function treeRows(config: unknown, closed: ReadonlySet<string>, query: string): TreeRow[] {
  const rows: TreeRow[] = [];
  const parents = new Set<unknown>();

  function visit(holder: unknown, path: Path, found: boolean): void {
    parents.add(holder);
    for (const [key, value] of partsOf(holder)) {
      const own = [...path, key];
      const id = formatPath(own);
      const hasParts = isObject(value) && !parents.has(value) && partsOf(value).length > 0;
      const matches = found || `${id} ${hasParts ? heading(value) : show(value, 300)}`.toLowerCase().includes(query);
      const open = hasParts ? query !== '' || !closed.has(id) : undefined;
      const length = rows.push({ path: own, id, value, open });
      if (open) visit(value, own, matches);
      if (!matches && rows.length === length) rows.pop();
    }
    parents.delete(holder);
  }

  visit(config, [], query === '');
  return rows;
}
