// What has changed since webpack 1 and webpack-dev-server 3: one row for each change.
import { isAbsolute, resolve } from 'node:path';
import { isPlain, nest, own, toList, type Fields } from '../../core/values';
import { currentDevServer, currentDevtool } from '../../frontends/blocks';

/** What to merge into the object that held the old option, and into the config. */
export interface Cure {
  here?: Fields;
  root?: Fields;
  /** Other old options of that object, which this cures too. */
  drops?: string[];
}

export interface Change {
  /** The paths of the object that holds it, where `rule` and `loader` stand for any rule or loader. */
  in: string[];
  keys: string[];
  /** Without this, any value is old. */
  isOld?(value: unknown, holder: Fields): boolean;
  /** What to write now. */
  now: string;
  /** Nothing, where there is a choice. */
  cure(value: unknown, holder: Fields, key: string): Cure | undefined;
  choices?: string[];
}

type Rest = Pick<Change, 'now' | 'cure' | 'choices' | 'isOld'>;

function row(places: string, keys: string, rest: Rest): Change {
  return { in: places.split(' '), keys: keys.split(' '), ...rest };
}

function movedTo(path: string, convert = (value: unknown): unknown => value): Rest {
  return { now: path, cure: (value) => ({ here: nest(path.split('.'), convert(value)) as Fields }) };
}

const GONE: Rest = { now: 'nothing', cure: () => ({}) };

/** A switch that has become a value of another option. */
function meaning(now: string, here: Fields): Rest {
  return { now, cure: (value) => (value ? { here } : {}) };
}

function choice(now: string, ...choices: string[]): Rest {
  return { now, cure: () => undefined, ...(choices.length > 0 && { choices }) };
}

function allRules({ preLoaders, loaders, rules, postLoaders }: Fields): Cure {
  const staged = (list: unknown, enforce: string): unknown[] =>
    toList(list ?? []).map((rule) => (isPlain(rule) ? { ...rule, enforce } : rule));
  const all = [
    ...staged(preLoaders, 'pre'),
    ...toList(rules ?? []),
    ...toList(loaders ?? []),
    ...staged(postLoaders, 'post'),
  ];
  return { here: { rules: all }, drops: ['preLoaders', 'loaders', 'postLoaders'] };
}

function isFolders(value: unknown): boolean {
  return toList(value).every((each) => typeof each === 'string');
}

/** webpack 1 looked in the roots first, and in the fallbacks last. */
function allModules({ root, modulesDirectories, modules, fallback }: Fields): Cure {
  const last = fallback !== undefined && isFolders(fallback) ? toList(fallback) : undefined;
  const all = [root ?? [], modules ?? [], modulesDirectories ?? (modules ? [] : 'node_modules'), last ?? []].flat();
  return { here: { modules: [...new Set(all)] }, drops: ['root', 'modulesDirectories', ...(last ? ['fallback'] : [])] };
}

/** A `!` may also stand inside the JSON of a query. */
function splitChain(loaders: unknown): unknown[] {
  return toList(loaders).flatMap((loader) =>
    typeof loader === 'string' ? loader.split(/!(?![^{]*\})/).filter(Boolean) : [loader],
  );
}

const hasChain = (value: unknown): boolean =>
  toList(value).some((each) => typeof each === 'string' && each !== splitChain(each)[0]);

function chain(value: unknown, { options, query }: Fields): Cure | undefined {
  const [use, given] = [splitChain(value), options ?? query];
  if (given === undefined) return { here: { use: typeof value === 'string' && use.length === 1 ? use[0] : use } };
  return use.length === 1 && /^[^?]+$/.test(String(use[0])) ? { here: { loader: use[0] } } : undefined;
}

const BUILT_INS =
  'assert buffer child_process cluster constants crypto dgram dns domain events fs http http2 https module net os path punycode querystring readline repl stream string_decoder timers tls tty url util vm zlib';

const devServer: Rest = {
  now: 'what webpack-dev-server 5 has for it',
  cure: (value, _, key) => ({ here: currentDevServer({ [key]: value }) }),
};

export const CHANGES: readonly Change[] = [
  row('module', 'loaders preLoaders postLoaders', { now: 'rules', cure: (_, module) => allRules(module) }),
  row('rule', 'loaders', {
    now: 'use',
    cure: (value, rule) => (rule.use || rule.loader ? undefined : chain(value, rule)),
  }),
  row('rule', 'loader', {
    isOld: (value) => hasChain(value) || Array.isArray(value) || isPlain(value) || /\?/.test(String(value)),
    now: 'use',
    cure: (value, rule) => (rule.use ? undefined : chain(value, rule)),
  }),
  row('rule', 'use', { isOld: hasChain, now: 'a list of loaders', cure: chain }),
  row('rule loader', 'query', {
    now: 'options',
    cure: (value, { options }) => (options ? undefined : { here: { options: value } }),
  }),

  row('resolve resolveLoader', 'root modulesDirectories', {
    now: 'modules',
    cure: (_, options) => allModules(options),
  }),
  row('resolve resolveLoader', 'fallback', {
    isOld: (value) => isFolders(value) && toList(value).length > 0,
    now: 'modules',
    cure: (_, options) => allModules(options),
  }),
  row('resolve resolveLoader', 'extensions', {
    isOld: (value, { enforceExtension }) =>
      Array.isArray(value) && value.includes('') && enforceExtension === undefined,
    now: "a list without ''",
    cure: (value) => ({ here: { extensions: toList(value).filter((each) => each !== '') } }),
  }),
  row('resolve resolveLoader', 'packageMains', movedTo('mainFields')),
  row('resolve', 'packageAlias', movedTo('aliasFields', toList)),
  row('resolve resolveLoader', 'moduleExtensions moduleTemplates enforceModuleExtension', {
    ...GONE,
    now: 'whole names of loaders',
  }),

  row('node', BUILT_INS, {
    now: 'resolve.fallback',
    cure: (value, _, key) =>
      value === 'empty' ? { root: { resolve: { fallback: { [key]: false } } } } : value ? undefined : {},
    choices: [
      'A polyfill: install one, and name it in resolve.fallback.',
      'An empty module: false in resolve.fallback.',
    ],
  }),
  row('node', 'Buffer process console setImmediate', {
    now: 'ProvidePlugin',
    cure: (value, _, key) => (!value || key === 'console' ? {} : undefined),
    choices: ['A polyfill: install one, and give it to ProvidePlugin.', 'Nothing, if no code uses it.'],
  }),

  row('', 'devtool', {
    isOld: (value) => devtoolOf(value) !== value,
    now: "the same words in webpack 5's order",
    cure: (value) => ({ here: { devtool: devtoolOf(value) } }),
  }),
  row('', 'debug', GONE),
  row(
    '',
    'postcss babel eslint vue sassLoader lessLoader stylus ts',
    choice("the options of its loader, in the loader's rule"),
  ),

  row('output', 'jsonpFunction chunkCallbackName', movedTo('chunkLoadingGlobal')),
  row('output', 'hotUpdateFunction', movedTo('hotUpdateGlobal')),
  row('output', 'jsonpScriptType', movedTo('scriptType')),
  row('output', 'futureEmitAssets devtoolLineToLine', GONE),
  row('output', 'path', {
    isOld: (value) => typeof value === 'string' && !isAbsolute(value) && !value.startsWith('file:'),
    ...movedTo('path', (value) => resolve(String(value))),
    now: 'an absolute path',
  }),

  row('optimization', 'namedModules', meaning("moduleIds: 'named'", { moduleIds: 'named' })),
  row('optimization', 'namedChunks', meaning("chunkIds: 'named'", { chunkIds: 'named' })),
  row('optimization', 'hashedModuleIds', meaning("moduleIds: 'deterministic'", { moduleIds: 'deterministic' })),
  row(
    'optimization',
    'occurrenceOrder',
    meaning("chunkIds: 'total-size' and moduleIds: 'size'", { chunkIds: 'total-size', moduleIds: 'size' }),
  ),
  row('optimization', 'moduleIds', {
    isOld: (value) => value === 'hashed',
    ...meaning("'deterministic'", { moduleIds: 'deterministic' }),
  }),
  row(
    'optimization',
    'noEmitOnErrors',
    movedTo('emitOnErrors', (value) => !value),
  ),
  row('splitChunks', 'name', { isOld: (value) => value === true, ...GONE }),
  row('splitChunks', 'automaticNamePrefix', movedTo('idHint')),

  row(
    'devServer',
    'contentBase hotOnly inline clientLogLevel overlay progress disableHostCheck https openPage publicPath stats writeToDisk',
    devServer,
  ),
  row('devServer', 'proxy', { ...devServer, isOld: isPlain }),
  row('devServer', 'watchContentBase colors lazy filename socket', GONE),
  row(
    'devServer',
    'public',
    movedTo('client.webSocketURL', (host) => `auto://${String(host).replace(/^\w+:\/\//, '')}/ws`),
  ),
  row('devServer', 'sockHost', movedTo('client.webSocketURL.hostname')),
  row('devServer', 'sockPort', movedTo('client.webSocketURL.port')),
  row('devServer', 'sockPath', movedTo('client.webSocketURL.pathname')),
  row('devServer', 'index', movedTo('devMiddleware.index')),
  row('devServer', 'mimeTypes', movedTo('devMiddleware.mimeTypes')),
  row('devServer', 'transportMode', movedTo('webSocketServer')),
  row('devServer', 'http2', meaning("server: 'spdy'", { server: 'spdy' })),
  row('devServer', 'useLocalIp', meaning("host: 'local-ip'", { host: 'local-ip' })),
  row('devServer', 'watchOptions', {
    now: 'watchOptions, at the top',
    cure: (value) => ({ root: { watchOptions: value } }),
  }),
  row('devServer', 'quiet noInfo', {
    now: 'infrastructureLogging.level',
    cure: (value, holder) =>
      value ? { root: { infrastructureLogging: { level: own(holder, 'quiet') ? 'none' : 'warn' } } } : {},
  }),
  row('devServer', 'before after setup onBeforeSetupMiddleware onAfterSetupMiddleware', choice('setupMiddlewares')),
];

function devtoolOf(value: unknown): unknown {
  return typeof value === 'string'
    ? currentDevtool(value.replace(/^[#@]+/, '').replace(/sourcemap$/, 'source-map')) || false
    : value;
}
