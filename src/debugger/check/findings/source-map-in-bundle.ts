import { show } from '../../../core/wording';
import type { Check } from '../finding';

export const sourceMapInBundle: Check = {
  id: 'source-map-in-bundle',
  *find({ config: { devtool }, mode }) {
    if (mode !== 'production' || typeof devtool !== 'string' || !/inline|eval/.test(devtool)) return;
    yield {
      severity: 'warning',
      message: `devtool is ${show(devtool)} in production, which puts your source code into the bundle itself.`,
      path: ['devtool'],
      choices: [
        "'source-map', for maps in files of their own.",
        "'hidden-source-map', for maps that the bundle does not name.",
        'false, for none.',
      ],
    };
  },
};
