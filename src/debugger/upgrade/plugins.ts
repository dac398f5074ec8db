// The plugins that webpack has removed, the packages that are retired, and the plugins whose arguments have changed.
import { isPlain, isRegExp, type Fields } from '../../core/values';

export interface Retired {
  /** Where webpack had it, or else its package. */
  exported?: string[];
  package?: string;
  successor: string;
  /** The options that mean the same, if there are any. It may be dropped then. */
  means?: Fields;
  /** Where webpack has a plugin that means the same. That serves where the old one was added under a condition. */
  sameAs?: string[];
  /** Whether these arguments ask for more than the successor does by default. */
  asksMore?(args: readonly unknown[]): boolean;
  choices?: string[];
}

/** These say how to run, or ask for what Terser does anyway. */
function isUsualForUglify([options]: readonly unknown[]): boolean {
  const usual =
    /^(warnings|screw_ie8|unused|dead_code|conditionals|comparisons|sequences|evaluate|if_return|join_vars|booleans|loops)$/;
  const isUsual = ([key, value]: [string, unknown]): boolean =>
    usual.test(key) ||
    /^(sourceMap|parallel|cache|minimize)$/.test(key) ||
    (/^(comments|beautify|ie8)$/.test(key) && !value) ||
    (/^(compress(or)?|mangle|output|uglifyOptions)$/.test(key) &&
      (isPlain(value) ? Object.entries(value).every(isUsual) : value === true));
  return Object.entries(isPlain(options) ? options : {}).every(isUsual);
}

const UGLIFY = {
  successor: "webpack's own minimizer, which is on in production",
  means: { optimization: { minimize: true } },
  asksMore: (args: readonly unknown[]) => !isUsualForUglify(args),
  choices: [
    'Keep its options: new TerserPlugin({ terserOptions }) in optimization.minimizer.',
    'Do without them, and drop it.',
  ],
};
const BUILT_IN = { successor: 'nothing, since webpack does that itself', means: {} };

export const RETIRED: Readonly<Record<string, Retired>> = {
  UglifyJsPlugin: { exported: ['optimize'], package: 'uglifyjs-webpack-plugin', ...UGLIFY },
  NoErrorsPlugin: {
    exported: [],
    successor: 'optimization.emitOnErrors: false',
    means: { optimization: { emitOnErrors: false } },
    sameAs: ['NoEmitOnErrorsPlugin'],
  },
  NamedModulesPlugin: {
    exported: [],
    successor: "optimization.moduleIds: 'named'",
    means: { optimization: { moduleIds: 'named' } },
    sameAs: ['ids', 'NamedModuleIdsPlugin'],
  },
  NamedChunksPlugin: {
    exported: [],
    successor: "optimization.chunkIds: 'named'",
    means: { optimization: { chunkIds: 'named' } },
    sameAs: ['ids', 'NamedChunkIdsPlugin'],
    asksMore: (args) => args.length > 0,
  },
  HashedModuleIdsPlugin: {
    exported: [],
    successor: "optimization.moduleIds: 'deterministic'",
    means: { optimization: { moduleIds: 'deterministic' } },
    sameAs: ['ids', 'HashedModuleIdsPlugin'],
  },
  OccurrenceOrderPlugin: { exported: ['optimize'], ...BUILT_IN },
  OccurenceOrderPlugin: { exported: ['optimize'], ...BUILT_IN },
  DedupePlugin: { exported: ['optimize'], ...BUILT_IN },
  OldWatchingPlugin: { exported: [], ...BUILT_IN },
  ResolverPlugin: { exported: [], successor: 'resolve.descriptionFiles and resolve.mainFields' },
  CommonsChunkPlugin: {
    exported: ['optimize'],
    successor: 'optimization.splitChunks',
    choices: [
      "For shared or vendor code: splitChunks: { chunks: 'all' }. Decide which files your pages load, since their names change.",
      "For a vendor entry that you list yourself: dependOn: 'vendor' in the other entries.",
      "For a manifest: optimization.runtimeChunk: 'single'.",
    ],
  },
  ExtractTextPlugin: {
    package: 'extract-text-webpack-plugin',
    successor: 'mini-css-extract-plugin',
    choices: [
      'Run npm install --save-dev mini-css-extract-plugin, and put its loader in the place of extract(). It writes one CSS file for each chunk, so decide their names.',
      'Do without a CSS file, with style-loader.',
    ],
  },
  OptimizeCssAssetsWebpackPlugin: {
    package: 'optimize-css-assets-webpack-plugin',
    successor: 'css-minimizer-webpack-plugin',
    choices: [
      "Run npm install --save-dev css-minimizer-webpack-plugin, and put it in optimization.minimizer, after '...'.",
    ],
  },
  HardSourceWebpackPlugin: { package: 'hard-source-webpack-plugin', successor: "cache: { type: 'filesystem' }" },
};

export interface NewArguments {
  /** The package, if it is not webpack's own. */
  package?: string;
  /** Nothing if they are not the old ones. */
  convert(args: readonly unknown[]): unknown[] | undefined;
}

export const NEW_ARGUMENTS: Readonly<Record<string, NewArguments>> = {
  IgnorePlugin: {
    convert: ([resourceRegExp, contextRegExp]) =>
      isRegExp(resourceRegExp)
        ? [{ resourceRegExp, ...(contextRegExp !== undefined && { contextRegExp }) }]
        : undefined,
  },
  BannerPlugin: { convert: ([banner, options]) => (isPlain(options) ? [{ banner, ...options }] : undefined) },
  WatchIgnorePlugin: { convert: ([paths]) => (Array.isArray(paths) ? [{ paths }] : undefined) },
  CopyPlugin: {
    package: 'copy-webpack-plugin',
    convert: ([patterns, more]) => (Array.isArray(patterns) && !more ? [{ patterns }] : undefined),
  },
  TerserPlugin: {
    package: 'terser-webpack-plugin',
    convert([options]) {
      const { cache, sourceMap, cacheKeys, ...rest } = isPlain(options) ? options : ({} as Fields);
      return [cache, sourceMap, cacheKeys].some((each) => each !== undefined) ? [rest] : undefined;
    },
  },
};
