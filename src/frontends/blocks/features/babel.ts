import { addLoaders, blockOf, checkedOptions, type Options } from '../feature';
import { named } from '../origins';

/** Compiles `.js` and `.jsx` files outside node_modules with babel-loader. */
export const babel = named('babel', (given?: Options) => {
  const options = checkedOptions('babel', given);
  return blockOf((run, context) => {
    // A later use does not undo an earlier choice.
    const cacheDirectory = (context.babelCacheDirectory =
      options.cacheDirectory ?? context.babelCacheDirectory ?? true);
    const use = { loader: 'babel-loader', options: { ...options, cacheDirectory }, peers: ['@babel/core'] };
    addLoaders(run, context, { test: /\.(js|jsx)$/, exclude: /node_modules/ }, [use]);
  });
});
