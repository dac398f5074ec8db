import { own } from '../../core/values';
import { loaderName } from '../../webpack/rules';

/** What is known of a loader. */
export interface KnownLoader {
  /** Of the loaders for styles: 1 makes CSS, 2 makes a module of that, and 3 gets the module into the page. */
  stage?: 1 | 2 | 3;
  /** It turns any file into JavaScript, as an asset module does. */
  wrapsFile?: true;
  /** It can read its own output. */
  repeatable?: true;
  /** The plugin without which it fails: its name, and what the names of such classes have in them. */
  plugin?: [name: string, pattern: RegExp];
  /** The file of its options' schema, beside its own. Otherwise that is options.json. */
  schema?: string;
}

const wrapsFile = { wrapsFile: true } as const;
const repeatable = { repeatable: true } as const;

const LOADERS: Record<string, KnownLoader> = {
  'sass-loader': { stage: 1 },
  'less-loader': { stage: 1 },
  'stylus-loader': { stage: 1 },
  'resolve-url-loader': { stage: 1 },
  'postcss-loader': { stage: 1, ...repeatable },
  'builtin:lightningcss-loader': { stage: 1, ...repeatable },
  'css-loader': { stage: 2 },
  'style-loader': { stage: 3 },
  'vue-style-loader': { stage: 3 },
  'mini-css-extract-plugin': {
    stage: 3,
    plugin: ['MiniCssExtractPlugin', /CssExtract|css-extract/],
    schema: 'loader-options.json',
  },
  cssExtractLoader: { stage: 3, plugin: ['CssExtractRspackPlugin', /CssExtract/] },
  'vue-loader': { plugin: ['VueLoaderPlugin', /VueLoader|vue-loader/] },
  'babel-loader': { ...repeatable, schema: 'schema.json' },
  'swc-loader': repeatable,
  'builtin:swc-loader': repeatable,
  'next-swc-loader': repeatable,
  'esbuild-loader': repeatable,
  'string-replace-loader': repeatable,
  'imports-loader': repeatable,
  'svgo-loader': repeatable,
  'file-loader': wrapsFile,
  'url-loader': wrapsFile,
  'raw-loader': wrapsFile,
  '@svgr/webpack': wrapsFile,
  'react-svg-loader': wrapsFile,
  'svg-inline-loader': wrapsFile,
  'svg-sprite-loader': wrapsFile,
  'svg-url-loader': wrapsFile,
  'vue-svg-loader': wrapsFile,
};

export function knownLoader(loader: unknown): KnownLoader {
  return (own(LOADERS, loaderName(loader)) as KnownLoader | undefined) ?? {};
}
