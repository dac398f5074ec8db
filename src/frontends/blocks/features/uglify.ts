import { isPlain } from '../../../core/values';
import { isInstalled } from '../../../webpack/project';
import { addPlugin, blockOf, checkedOptions, translate, type Options, type Successors } from '../feature';
import { named } from '../origins';
import { log } from '../steps';

const dropped = (): Options => ({});

function terserOptions(given: unknown): Options {
  const options = translate(isPlain(given) ? given : {}, { warnings: dropped });
  if (isPlain(options.compress)) options.compress = translate(options.compress, { warnings: dropped });
  return { terserOptions: options };
}

// webpack 5 sees to the cache and the source maps of a minimizer.
const SUCCESSORS: Successors = { uglifyOptions: terserOptions, cache: dropped, sourceMap: dropped };

/** Minifies JavaScript with terser, in any mode. */
export const uglify = named('uglify', (given?: Options) => {
  const options = translate(checkedOptions('uglify', given), SUCCESSORS);
  return blockOf((run) => {
    log(run, { optimization: { minimize: { $set: true } } });
    // The bundler's own minimizer needs nothing installed.
    if (Object.keys(options).length === 0 && !isInstalled('terser-webpack-plugin', run.homes)) return;
    const isFirst = run.reducer.draft.peek('optimization').peek('minimizer').isMissing;
    addPlugin(run, 'terser-webpack-plugin', [options], ['optimization', 'minimizer']);
    // A list replaces webpack's own minimizers, also those of CSS. They pass over what is minified already.
    const takesAll = !(options.test || options.include || options.exclude);
    if (isFirst && takesAll) log(run, { optimization: { minimizer: { $push: ['...'] } } });
  });
});
