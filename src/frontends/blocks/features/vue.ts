import type { Constructor } from '../../../core/values';
import { loadPackage } from '../../../webpack/project';
import { addLoaders, addPlugin, blockOf, checkedOptions, type Options } from '../feature';
import { named } from '../origins';
import { mergeSnippet } from '../util';

const post = blockOf((run) =>
  addPlugin(run, (loadPackage('vue-loader', run.homes) as { VueLoaderPlugin: Constructor }).VueLoaderPlugin, []),
);

/** Compiles `.vue` files with vue-loader. Their styles and scripts go through the other blocks' rules. */
export const vue = named('vue', (given?: Options) => {
  const options = checkedOptions('vue', given);
  const block = blockOf((run, context) => {
    mergeSnippet(run, { resolve: { extensions: ['.vue'] } });
    addLoaders(run, context, { test: /\.vue$/ }, [{ loader: 'vue-loader', options, peers: ['vue'] }]);
  });
  return Object.assign(block, { post });
});
