// The options of common loaders that have moved or gone.
import { isPlain, type Fields } from '../../core/values';
import { loaderName, queryOf, requestOf } from '../../webpack/rules';

/** For each loader, the new path of each old option. The empty one is for those that have no successor. */
const MOVES: Record<string, Record<string, string>> = {
  'css-loader': {
    ...{ minimize: '', root: '', autoprefixer: '' },
    ...{
      localIdentName: 'modules.localIdentName',
      getLocalIdent: 'modules.getLocalIdent',
      onlyLocals: 'modules.exportOnlyLocals',
    },
    ...{ localsConvention: 'modules.exportLocalsConvention', camelCase: 'modules.exportLocalsConvention' },
  },
  'style-loader': { sourceMap: '', hmr: '', convertToAbsoluteUrls: '', insertInto: 'insert', attrs: 'attributes' },
  'postcss-loader': {
    ident: '',
    plugins: 'postcssOptions.plugins',
    parser: 'postcssOptions.parser',
    syntax: 'postcssOptions.syntax',
    exec: 'execute',
  },
  'sass-loader': {
    ...{ data: 'additionalData', prependData: 'additionalData', includePaths: 'sassOptions.loadPaths' },
    ...{ outputStyle: 'sassOptions.style', indentedSyntax: '', sourceMapContents: '', precision: '' },
  },
  'less-loader': Object.fromEntries(
    ['javascriptEnabled', 'modifyVars', 'globalVars', 'paths', 'strictMath'].map((key) => [key, `lessOptions.${key}`]),
  ),
  'mini-css-extract-plugin': { hmr: '', reloadAll: '' },
};

/** webpack 1 read `?a&-b&c=true&d[]=e` in a way of its own. */
function oldQuery(query: string): Fields {
  const options: Fields = {};
  for (const part of query.split(/[,&]/).filter(Boolean)) {
    const [, sign, name = '', isList, text] = /^([-+]?)(.*?)(\[\])?(?:=(.*))?$/s.exec(part)!;
    const value =
      text === undefined
        ? sign !== '-'
        : /^(true|false|null|\d+)$/.test(text)
          ? JSON.parse(text)
          : decodeURIComponent(text);
    options[name] = isList ? [...((options[name] as unknown[]) ?? []), value] : value;
  }
  return options;
}

/** A loader with its options as its newest version takes them, if any are old. */
export function currentLoader(loader: unknown): Fields | undefined {
  const [moves, fields] = [MOVES[loaderName(loader)], isPlain(loader) ? loader : {}];
  const query = typeof fields.options === 'string' ? fields.options : queryOf(loader);
  if (!moves || query.startsWith('{')) return undefined;
  const given = isPlain(fields.options) ? fields.options : oldQuery(query);
  const old = Object.keys(given).filter((key) => Object.hasOwn(moves, key));
  if (old.length === 0 && !query) return undefined;

  const options = Object.fromEntries(Object.entries(given).filter(([key]) => !old.includes(key)));
  for (const key of old) {
    const [first, second] = moves[key]!.split('.') as [string, string?];
    // These options never turned CSS modules on by themselves.
    if (!first || (first === 'modules' && !given.modules)) continue;
    const value =
      key === 'camelCase'
        ? ({ true: 'camel-case', false: 'as-is', only: 'camel-case-only' }[String(given[key])] ?? given[key])
        : given[key];
    const holder = options[first];
    options[first] = second
      ? { ...(isPlain(holder) ? holder : typeof holder === 'string' && { mode: holder }), [second]: value }
      : value;
  }
  return { ...fields, loader: query ? requestOf(loader) : fields.loader, options };
}
