/** What became of the options of webpack 1 to 4 and of webpack-dev-server 3 and 4, by parent and name. */
const SUCCESSORS: Readonly<Record<string, Readonly<Record<string, string>>>> = {
  module: {
    loaders: 'rules, or rule() for one',
    preLoaders: "rules, with enforce: 'pre'",
    postLoaders: "rules, with enforce: 'post'",
  },
  rule: { loaders: 'use', query: 'options' },
  loader: { query: 'options' },
  output: {
    jsonpFunction: 'chunkLoadingGlobal',
    chunkCallbackName: 'chunkLoadingGlobal',
    jsonpScriptType: 'scriptType',
    hotUpdateFunction: 'hotUpdateGlobal',
    futureEmitAssets: 'nothing: it is always on',
  },
  optimization: {
    namedModules: "moduleIds: 'named'",
    namedChunks: "chunkIds: 'named'",
    hashedModuleIds: "moduleIds: 'deterministic'",
    occurrenceOrder: "chunkIds: 'total-size' and moduleIds: 'size'",
    noEmitOnErrors: 'emitOnErrors, with the opposite value',
  },
  resolve: {
    root: 'modules',
    modulesDirectories: 'modules',
    packageMains: 'mainFields',
    moduleExtensions: 'full loader names',
  },
  node: {
    Buffer: 'ProvidePlugin and resolve.fallback',
    fs: 'resolve.fallback',
    net: 'resolve.fallback',
    tls: 'resolve.fallback',
  },
  devServer: {
    contentBase: 'static',
    watchContentBase: 'static.watch',
    hotOnly: "hot: 'only'",
    inline: 'nothing: it is always on',
    clientLogLevel: 'client.logging',
    overlay: 'client.overlay',
    progress: 'client.progress',
    public: 'client.webSocketURL',
    disableHostCheck: "allowedHosts: 'all'",
    publicPath: 'devMiddleware.publicPath',
    stats: 'devMiddleware.stats',
    writeToDisk: 'devMiddleware.writeToDisk',
    https: "server: 'https'",
    http2: "server: 'spdy'",
    openPage: 'open',
    quiet: 'infrastructureLogging.level',
    noInfo: 'infrastructureLogging.level',
    onBeforeSetupMiddleware: 'setupMiddlewares',
    onAfterSetupMiddleware: 'setupMiddlewares',
    before: 'setupMiddlewares',
    after: 'setupMiddlewares',
  },
};

/** What to write in place of an old option of `parent`, or of any parent when none is given. */
export function successorOf(name: string, parent?: string): string | undefined {
  const tables = parent === undefined ? Object.values(SUCCESSORS) : [SUCCESSORS[parent] ?? {}];
  const successors = new Set(tables.filter((table) => Object.hasOwn(table, name)).map((table) => table[name]));
  return successors.size > 0
    ? `${name} is from an older webpack. Its successor is ${[...successors].join('; in a rule, ')}.`
    : undefined;
}
