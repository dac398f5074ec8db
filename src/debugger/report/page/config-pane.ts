import { telling, type Change } from '../../../core/history';
import { argumentsOf, formatPath, isRegExp, startsWith, type Path } from '../../../core/values';
import { show, showKey } from '../../../core/wording';
import { byId, element, marked, span } from './dom';
import type { Model } from './model';
import { Rows } from './rows';
import { heading, treeRows, type TreeRow } from './tree';

/** The places that a change leaves its mark on. For something removed, that is what held it. */
export function placesOf(change: Change<unknown>): Path[] {
  if (change.kind === 'splice' && change.added.length > 0)
    return change.added.map((_, offset) => [...change.path, change.start + offset]);
  return [change.kind === 'unset' ? change.path.slice(0, -1) : change.path];
}

function kindOf(value: unknown): string {
  return isRegExp(value) ? 'regexp' : value === null ? 'boolean' : typeof value;
}

export class ConfigPane {
  private readonly closed = new Set<string>();
  private changed: Path[] = [];
  private readonly rows = new Rows<TreeRow>(
    byId('config'),
    (row) => this.render(row),
    ({ path }) => this.model().select({ path }),
  );

  constructor(private readonly model: () => Model) {
    byId('config').addEventListener('keydown', (event) => this.onKey(event));
  }

  update(): void {
    const model = this.model();
    const { selectedEntry, selectedPath } = model;
    const entry =
      selectedEntry &&
      (model.write ?? (model.changesOf(selectedEntry).inside ? model.steps[selectedEntry.step] : selectedEntry));
    this.changed = entry ? telling(model.changesOf(entry).changes).flatMap(placesOf) : [];
    for (const path of selectedPath ? [selectedPath] : this.changed) {
      for (let depth = 1; depth < path.length; depth++) this.closed.delete(formatPath(path.slice(0, depth)));
    }
    this.fill();
    this.rows.reveal(selectedPath ? this.rows.selected : this.rows.rows.findIndex((row) => this.isChanged(row)));
  }

  private fill(): void {
    const { value, query, selectedPath } = this.model();
    const rows = treeRows(value, this.closed, query);
    const selected = selectedPath && formatPath(selectedPath);
    this.rows.show(
      rows,
      rows.findIndex(({ id }) => id === selected),
    );
  }

  private isChanged({ path }: TreeRow): boolean {
    return this.changed.some((place) => place.length > 0 && startsWith(path, place));
  }

  private toggle({ id }: TreeRow): void {
    if (!this.closed.delete(id)) this.closed.add(id);
    this.fill();
  }

  private onKey(event: KeyboardEvent): void {
    const row = this.rows.rows[this.rows.selected];
    if (!row || (event.key !== 'ArrowLeft' && event.key !== 'ArrowRight')) return;
    event.preventDefault();
    if (row.open === (event.key === 'ArrowLeft')) this.toggle(row);
    else if (event.key === 'ArrowLeft' && row.path.length > 1) this.model().select({ path: row.path.slice(0, -1) });
  }

  private render(row: TreeRow): HTMLElement {
    const { path, value, open } = row;
    const { query } = this.model();
    const key = path.at(-1)!;
    const caret = span('caret', open === undefined ? '' : open ? '▾' : '▸');
    caret.addEventListener('click', (event) => {
      if (open === undefined) return;
      event.stopPropagation();
      this.toggle(row);
    });
    const made = element(
      'div',
      this.isChanged(row) ? 'changed' : '',
      ...path.slice(1).map(() => span('guide')),
      caret,
      typeof key === 'number' ? span('index', String(key)) : span('key', ...marked(showKey(key), query)),
      span(
        `value ${open === undefined || argumentsOf(value) ? kindOf(value) : 'quiet'}`,
        ...marked(open ? heading(value) : show(value, 300), query),
      ),
    );
    made.role = 'treeitem';
    made.title = row.id;
    made.ariaLevel = String(path.length);
    if (open !== undefined) made.ariaExpanded = String(open);
    return made;
  }
}
