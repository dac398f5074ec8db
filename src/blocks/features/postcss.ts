import { isFunction } from '../../engine';
import { addLoaders, blockOf, checkedOptions, translate, type Options, type Successors } from '../feature';
import { named } from '../origins';

const SUCCESSORS: Successors = {
  plugins: (plugins) => ({
    postcssOptions: { plugins: isFunction(plugins) && !('postcss' in plugins) ? plugins() : plugins },
  }),
  parser: 'postcssOptions.parser',
  syntax: 'postcssOptions.syntax',
  stringifier: 'postcssOptions.stringifier',
  config: (config) => ({ postcssOptions: { config: (config as { path?: string }).path ?? config } }),
  exec: 'execute',
  ident: () => ({}),
};

/** Runs postcss-loader. Put it after `css()`. */
export const postcss = named('postcss', (given?: Options) => {
  const options = translate(checkedOptions('postcss', given), SUCCESSORS);
  return blockOf((run, context) =>
    addLoaders(run, context, { test: /\.css$/ }, [{ loader: 'postcss-loader', options, peers: ['postcss'] }]),
  );
});
