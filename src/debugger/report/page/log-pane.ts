import { priorityWords } from '../../../core/history';
import type { RecordedEntry } from '../../../core/saved';
import { byId, element, marked, span } from './dom';
import type { Model } from './model';
import { Rows } from './rows';

export function chips(entry: RecordedEntry): HTMLElement[] {
  return [
    ...entry.via.map((name) => span('chip condition', name)),
    ...priorityWords(entry).map((word) => span('chip priority', word)),
  ];
}

function summary({ text, skipped }: RecordedEntry): string {
  return skipped === undefined ? text : `skipped: ${skipped}`;
}

export class LogPane {
  private writers = new Set<RecordedEntry>();
  private readonly rows = new Rows<RecordedEntry>(
    byId('log'),
    (entry) => this.render(entry),
    (entry) => this.model().select({ entry }),
  );

  constructor(private readonly model: () => Model) {}

  update(): void {
    const model = this.model();
    const { query, entries, steps, selectedEntry, writes } = model;
    const has = (entry: RecordedEntry): boolean =>
      [entry.block, summary(entry), model.sourceName(entry), ...entry.via].join('\n').toLowerCase().includes(query);
    const shown = query ? entries.filter(has) : entries;
    this.writers = new Set(writes.map(({ entry }) => entry));
    this.rows.show(shown, selectedEntry ? shown.indexOf(selectedEntry) : -1);
    this.rows.reveal(selectedEntry ? this.rows.selected : shown.findLastIndex((entry) => this.writers.has(entry)));
    byId('log-count').textContent = query
      ? `${shown.length} found`
      : `${steps.length} step${steps.length === 1 ? '' : 's'}`;
  }

  private render(entry: RecordedEntry): HTMLElement {
    const model = this.model();
    const { query } = model;
    const block = span('block', ...marked(entry.block, query));
    block.style.paddingLeft = `${entry.depth * 14}px`;
    const row = element(
      'div',
      '',
      span('step', entry.depth === 0 || query ? String(entry.step + 1) : ''),
      block,
      ...(entry.depth === 0 ? chips(entry) : []),
      span('spec', ...marked(summary(entry), query)),
      span('source', element('bdi', '', ...marked(model.sourceName(entry), query))),
    );
    row.role = 'option';
    row.classList.toggle('skipped', entry.skipped !== undefined);
    row.classList.toggle('ahead', entry.step >= model.step || model.isAfterWrite(entry));
    row.classList.toggle('related', this.writers.has(entry));
    return row;
  }
}
