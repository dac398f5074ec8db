import { addPlugin, blockOf, checkedOptions, type Options } from '../feature';
import { named } from '../origins';

/** Writes a page that loads the bundles, with html-webpack-plugin. */
export const html = named('html', (given?: Options) => {
  const options = checkedOptions('html', given);
  return blockOf((run) => addPlugin(run, 'html-webpack-plugin', [options]));
});
