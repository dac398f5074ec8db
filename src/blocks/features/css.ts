import { isPlain, type Fields } from '../../engine';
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

const SUCCESSORS: Successors = {
  localIdentName: 'modules.localIdentName',
  getLocalIdent: 'modules.getLocalIdent',
  localsConvention: 'modules.exportLocalsConvention',
  onlyLocals: 'modules.exportOnlyLocals',
  camelCase: (style) => ({
    modules: {
      exportLocalsConvention: { true: 'camel-case', false: 'as-is', only: 'camel-case-only' }[String(style)] ?? style,
    },
  }),
};

/** css-loader, and style-loader unless `styleLoader` is `false`. */
export function cssLoaders({ styleLoader = {}, ...options }: Fields): LoaderUse[] {
  const css = { loader: 'css-loader', options };
  return styleLoader === false
    ? [css]
    : [{ loader: 'style-loader', options: isPlain(styleLoader) ? styleLoader : {} }, css];
}

const plain = named('css', (given?: Options) => {
  const options = translate(checkedOptions('css', given), SUCCESSORS);
  return blockOf((run, context) => addLoaders(run, context, { test: /\.css$/ }, cssLoaders(options)));
});

const modules = named('css.modules', (given?: Options) => {
  const options = translate(checkedOptions('css.modules', given), SUCCESSORS);
  return blockOf((run, context) => {
    const own = isPlain(options.modules)
      ? options.modules
      : typeof options.modules === 'string'
        ? { mode: options.modules }
        : {};
    const localIdentName = run.env === 'production' ? '[hash:base64:10]' : '[name]--[local]--[hash:base64:5]';
    // Since css-loader 7, `import styles from` and unchanged class names have to be asked for.
    const settings = { localIdentName, namedExport: false, exportLocalsConvention: 'as-is', ...own };
    addLoaders(run, context, { test: /\.css$/ }, cssLoaders({ importLoaders: 1, ...options, modules: settings }));
  });
});

/** Loads CSS with css-loader and style-loader. `css.modules()` gives each file its own class names. */
export const css = Object.assign(plain, { modules });
