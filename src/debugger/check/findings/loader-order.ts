import { dig, nest, startsWith, toList } from '../../../core/values';
import { show } from '../../../core/wording';
import { loaderName } from '../../../webpack/rules';
import type { Check } from '../finding';
import { knownLoader } from '../known-loaders';

export const loaderOrder: Check = {
  id: 'loader-order',
  summary: 'Loaders for styles are in an order that cannot work.',
  *find(survey) {
    for (const { loaders, files } of survey.chains()) {
      // With `execute`, PostCSS reads JavaScript.
      const staged = loaders.filter(({ loader }) => knownLoader(loader).stage && !dig(loader, ['options', 'execute']));
      const stages = staged.map(({ loader }) => knownLoader(loader).stage!);
      const late = stages.findIndex((stage, index) => index > 0 && stage < stages[index - 1]!);
      // A whole chain that runs twice is another finding, and a loader in between may have made CSS again.
      if (
        late < 0 ||
        stages.filter((stage) => stage === 2).length > 1 ||
        loaders.indexOf(staged[late]!) > loaders.indexOf(staged[late - 1]!) + 1
      )
        continue;
      const [first, second] = [staged[late - 1]!, staged[late]!];
      const sorted = staged.toSorted((a, b) => knownLoader(a.loader).stage! - knownLoader(b.loader).stage!);
      const order = sorted.map(({ loader }) => loaderName(loader));
      // Across rules, there is more than one way to put them in order.
      const list = first.path.slice(0, -1);
      const moves = new Map(staged.map(({ path }, index) => [path.at(-1), sorted[index]!.path.at(-1)]));
      const isOneList = list.at(-1) === 'use' && staged.every(({ path }) => startsWith(path, list));
      const indices = isOneList ? [...toList(dig(survey.config, list)).keys()] : [];
      yield {
        severity: 'error',
        message: `${loaderName(first.loader)} runs before ${loaderName(second.loader)} on ${files}, which then gets JavaScript in place of CSS.`,
        path: second.path,
        ...(isOneList && { fix: nest(list, { $reorder: indices.map((index) => moves.get(index) ?? index) }) }),
        unsafe: 'Each of these loaders then gets other input than it does now.',
        also: ['runs after', first.path],
        hint: `Loaders run from last to first. Write them as ${survey.advice(`use(${show(order.toReversed(), 200)})`, show(order.toReversed(), 200))}.`,
      };
    }
  },
};
