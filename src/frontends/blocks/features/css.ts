import { isPlain, type Fields } from '../../../core/values';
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

function currentOptions(block: string, given: Options | undefined): Fields {
  const { modules, ...others } = checkedOptions(block, given);
  const options = translate(others, SUCCESSORS);
  // These options never turned modules on by themselves. Under `modules` they would.
  if (modules === false) return { ...options, modules };
  if (!isPlain(options.modules)) return { ...options, ...(modules !== undefined && { modules }) };
  const own = isPlain(modules)
    ? modules
    : typeof modules === 'string'
      ? { mode: modules }
      : modules || block !== 'css'
        ? {}
        : { auto: true };
  return { ...options, modules: { ...own, ...options.modules } };
}

/** css-loader, and style-loader unless `styleLoader` is `false`. */
export function cssLoaders({ styleLoader = {}, ...options }: Fields): LoaderUse[] {
  const css = { loader: 'css-loader', options };
  return styleLoader === false
    ? [css]
    : [{ loader: 'style-loader', options: isPlain(styleLoader) ? styleLoader : {} }, css];
}

const plain = named('css', (given?: Options) => {
  const options = currentOptions('css', given);
  return blockOf((run, context) => addLoaders(run, context, { test: /\.css$/ }, cssLoaders(options)));
});

const modules = named('css.modules', (given?: Options) => {
  const options = currentOptions('css.modules', given);
  return blockOf((run, context) => {
    const own = isPlain(options.modules)
      ? options.modules
      : typeof options.modules === 'string'
        ? { mode: options.modules }
        : {};
    const localIdentName = run.env() === 'production' ? '[hash:base64:10]' : '[name]--[local]--[hash:base64:5]';
    // Since css-loader 7, `import styles from` and unchanged class names have to be asked for.
    const settings = { localIdentName, namedExport: false, exportLocalsConvention: 'as-is', ...own };
    addLoaders(
      run,
      context,
      { test: /\.css$/ },
      cssLoaders({ importLoaders: 1, ...options, modules: options.modules !== false && settings }),
    );
  });
});

/** Loads CSS with css-loader and style-loader. `css.modules()` gives each file its own class names. */
export const css = Object.assign(plain, { modules });
