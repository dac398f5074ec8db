import { formatPath, type Path } from '../../../core/values';
import type { FileGroup } from '../data';
import { element, inBatches, link, marked, span, type Child } from './dom';
import type { Model } from './model';

function wayOf(model: Model, steps: FileGroup['ways'][number], index: number): HTMLElement {
  const go = (path: Path) => () => model.goToValue(path);
  const links = steps.flatMap(({ name, path }, position) => [
    position > 0 && span('quiet', '→'),
    link('block', name, go(path)),
  ]);
  // A loader stands at `use[n]`, `use` or `loader` of its rule, and a type at `type`.
  const rules = new Map(
    steps
      .map(({ path }) =>
        path.slice(
          0,
          path.findLastIndex((key) => typeof key === 'string'),
        ),
      )
      .map((path) => [formatPath(path), path]),
  );
  return element(
    'div',
    'heading',
    index > 0 && span('chip condition', 'or'),
    ...(steps.length > 0 ? links : [span('block', 'No rule gives these a loader or a type')]),
    ...[...rules].map(([name, path]) => link('rule source', name, go(path))),
  );
}

/** The project's files, by the loaders that take them. */
export function filesView(model: Model): Child[] {
  const { groups, note } = model.config.sources;
  const { query } = model;
  const found = groups
    .map(({ ways, files }) => {
      const isNamed = ways.flat().some(({ name }) => name.toLowerCase().includes(query));
      return { ways, files: files.filter((file) => isNamed || file.toLowerCase().includes(query)) };
    })
    .filter(({ files }) => files.length > 0);
  const cards = inBatches(found, ({ ways, files }) =>
    element(
      'article',
      'card group',
      element(
        'div',
        'what',
        ...ways.map((way, index) => wayOf(model, way, index)),
        element('p', 'quiet', `${files.length} file${files.length === 1 ? '' : 's'}`),
      ),
      element('div', 'names', ...inBatches(files, (file) => element('div', 'file', ...marked(file, query)))),
    ),
  );
  return [
    element('h2', '', 'Which files go where'),
    element('p', 'quiet', note ?? 'Loaders are in running order. Choose one, or its rule, to see its line.'),
    ...cards,
  ];
}
