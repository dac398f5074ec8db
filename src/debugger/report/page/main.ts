import type { ReportData } from '../data';
import { ConfigPane } from './config-pane';
import { showDetails } from './details-pane';
import { byId, element } from './dom';
import { LogPane } from './log-pane';
import { Model } from './model';

const data = JSON.parse(byId('data').textContent) as ReportData;
const search = byId<HTMLInputElement>('search');
const slider = byId<HTMLInputElement>('step');
const chooser = byId<HTMLSelectElement>('config-name');

let model = new Model(data, data.configs[0]!, update);
const panes = [new LogPane(() => model), new ConfigPane(() => model)];

function update(): void {
  const { step, steps, config, write } = model;
  if (search.value.trim().toLowerCase() !== model.query) search.value = model.query;
  const { length } = config.findings;
  Object.assign(slider, { max: steps.length, value: step });
  const moment = step === steps.length ? 'as webpack gets it' : `after step ${step} of ${steps.length}`;
  byId('moment').textContent = write ? `after a write of step ${step}` : moment;
  byId('config-pane').classList.toggle('past', step < steps.length || write !== undefined);
  byId('findings').textContent = length === 0 ? 'No problems' : `${length} problem${length === 1 ? '' : 's'}`;
  byId('findings').className = config.findings[0]?.severity ?? 'fine';
  for (const pane of panes) pane.update();
  showDetails(model);
}

function applySearch(): void {
  model.query = search.value.trim().toLowerCase();
  update();
}

function switchTheme(): void {
  const { style } = document.documentElement;
  const dark = style.colorScheme ? style.colorScheme === 'dark' : matchMedia('(prefers-color-scheme: dark)').matches;
  style.colorScheme = dark ? 'light' : 'dark';
}

function startOver(): void {
  search.value = model.query = '';
  model.select(undefined, model.steps.length);
}

const BUTTONS: Record<string, () => void> = {
  previous: () => model.goTo(model.step - 1),
  next: () => model.goTo(model.step + 1),
  final: () => model.select(undefined, model.steps.length),
  findings: () => model.select('findings'),
  files: () => model.select(model.selection === 'files' ? undefined : 'files'),
  theme: switchTheme,
};
const KEYS: Record<string, (() => void) | undefined> = {
  '/': () => search.focus(),
  '[': BUTTONS.previous,
  ']': BUTTONS.next,
  Escape: startOver,
};

for (const [id, action] of Object.entries(BUTTONS)) byId(id).addEventListener('click', action);
slider.addEventListener('input', () => model.goTo(slider.valueAsNumber));
search.addEventListener('input', applySearch);
chooser.addEventListener('change', () => {
  model = new Model(data, data.configs[chooser.selectedIndex]!, update);
  applySearch();
});
document.addEventListener('keydown', (event) => {
  const typing = event.target === search && event.key !== 'Escape';
  if (typing && (event.key === 'Enter' || event.key === 'ArrowDown')) byId('log').focus();
  // Where the arrows have no meaning of their own, they are for the log.
  const isFree = !(event.target as HTMLElement).closest('.rows, input, select, #details');
  if (isFree && /^Arrow(Up|Down)$/.test(event.key) && model.selection !== 'files') {
    event.preventDefault();
    byId('log').focus();
    byId('log').dispatchEvent(new KeyboardEvent('keydown', { key: event.key }));
  }
  // Many keyboards need AltGr or Option for brackets, so those are let through.
  const action = typing || event.metaKey || (event.ctrlKey && !event.altKey) ? undefined : KEYS[event.key];
  if (action) event.preventDefault();
  action?.();
});

document.title = `${data.project} · webpkr report`;
byId('project').textContent = data.project;
Object.assign(byId('env'), { textContent: data.env ?? '', hidden: !data.env });
chooser.append(...data.configs.map(({ name }) => element('option', '', name)));
chooser.hidden = data.configs.length === 1;
update();
