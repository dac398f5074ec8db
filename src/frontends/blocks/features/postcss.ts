import { isFunction, isPlain, own, SpecError } from '../../../core/values';
import { addLoaders, blockOf, checkedOptions, translate, type Options, type Successors } from '../feature';
import { named } from '../origins';

const SUCCESSORS: Successors = {
  plugins(plugins) {
    const isMaker = isFunction(plugins) && !('postcss' in plugins);
    if (isMaker && plugins.length > 0) {
      throw new SpecError('postcss() cannot give the loader context to the function in plugins.', {
        hint: 'Write postcss({ postcssOptions: (loader) => ({ plugins: [...] }) })',
      });
    }
    return { postcssOptions: { plugins: isMaker ? plugins() : plugins } };
  },
  parser: 'postcssOptions.parser',
  syntax: 'postcssOptions.syntax',
  stringifier: 'postcssOptions.stringifier',
  config(config) {
    if (own(config, 'ctx') !== undefined) {
      throw new SpecError('postcss() cannot pass on config.ctx, which postcss-loader no longer has.', {
        hint: 'A postcss.config.js that is a function gets postcssOptions as api.options. Put the values there.',
      });
    }
    return { postcssOptions: { config: isPlain(config) ? (config.path ?? true) : config } };
  },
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
