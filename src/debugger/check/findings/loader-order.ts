import { dig } from '../../../core/values';
import { show } from '../../../core/wording';
import { loaderName } from '../../../webpack/rules';
import type { Check } from '../finding';
import { knownLoader } from '../known-loaders';

export const loaderOrder: Check = {
  id: 'loader-order',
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
      const order = staged
        .toSorted((a, b) => knownLoader(a.loader).stage! - knownLoader(b.loader).stage!)
        .map(({ loader }) => loaderName(loader));
      yield {
        severity: 'error',
        message: `${loaderName(first.loader)} runs before ${loaderName(second.loader)} on ${files}, which then gets JavaScript in place of CSS.`,
        path: second.path,
        also: ['runs after', first.path],
        hint: `Loaders run from last to first. Write them as ${survey.advice(`use(${show(order.toReversed(), 200)})`, show(order.toReversed(), 200))}.`,
      };
    }
  },
};
