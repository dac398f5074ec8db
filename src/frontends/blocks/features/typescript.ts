import { addLoaders, blockOf, checkedOptions, translate, type Options } from '../feature';
import { named } from '../origins';
import { mergeSnippet } from '../util';

/** Compiles `.ts` and `.tsx` files with ts-loader. */
export const typescript = named('typescript', (given?: Options) => {
  const options = translate(checkedOptions('typescript', given), { configFileName: 'configFile' });
  return blockOf((run, context) => {
    mergeSnippet(run, { resolve: { extensions: ['.ts', '.tsx'] } });
    addLoaders(run, context, { test: /\.(ts|tsx)$/ }, [
      { loader: 'ts-loader', options, peers: options.compiler ? [] : ['typescript'] },
    ]);
  });
});
