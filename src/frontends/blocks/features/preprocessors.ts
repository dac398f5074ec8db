import { isInstalled } from '../../../webpack/project';
import {
  addLoaders,
  blockOf,
  checkedOptions,
  translate,
  type LoaderUse,
  type Options,
  type Successors,
} from '../feature';
import { named } from '../origins';
import type { Context, Run } from '../protocol';
import { cssLoaders } from './css';

/** In a `match()`, the user lists `css()` before it. Alone, it brings the whole chain. */
function addPreprocessor(run: Run, context: Context, test: RegExp, use: LoaderUse): void {
  addLoaders(run, context, { test }, context.match?.test ? [use] : [...cssLoaders({}), use]);
}

/** Both loaders once took the compiler's options among their own. */
function nestCompilerOptions(options: Options, under: string, successors: Successors): Options {
  const own = [
    under,
    'implementation',
    'sourceMap',
    'additionalData',
    'webpackImporter',
    'warnRuleAsWarning',
    'api',
    'lessLogAsWarnOrErr',
  ];
  const moved = Object.keys(options)
    .filter((key) => !own.includes(key))
    .map((key) => [key, `${under}.${key}`]);
  return translate(options, {
    ...Object.fromEntries(moved),
    data: 'additionalData',
    prependData: 'additionalData',
    ...successors,
  });
}

/** Compiles Sass with sass-loader. */
export const sass = named('sass', (given?: Options) => {
  const successors = { includePaths: 'sassOptions.loadPaths', outputStyle: 'sassOptions.style' };
  const options = nestCompilerOptions(checkedOptions('sass', given), 'sassOptions', successors);
  return blockOf((run, context) => {
    const hasCompiler =
      options.implementation || ['sass-embedded', 'node-sass'].some((name) => isInstalled(name, run.homes));
    addPreprocessor(run, context, /\.(sass|scss)$/, {
      loader: 'sass-loader',
      options,
      peers: hasCompiler ? [] : ['sass'],
    });
  });
});

/** Compiles Less with less-loader. */
export const less = named('less', (given?: Options) => {
  const options = nestCompilerOptions(checkedOptions('less', given), 'lessOptions', {});
  const use = { loader: 'less-loader', options, peers: options.implementation ? [] : ['less'] };
  return blockOf((run, context) => addPreprocessor(run, context, /\.less$/, use));
});
