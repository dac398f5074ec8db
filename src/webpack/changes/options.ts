// What has changed in webpack's other options.
import { isAbsolute, resolve } from 'node:path';
import { toList, type Fields } from '../../core/values';
import { GONE, lost, meaning, movedTo, row, type Change, type Cure } from './change';

function isFolders(value: unknown): boolean {
  return toList(value).every((each) => typeof each === 'string');
}

/** webpack 1 looked in the roots first, and in the fallbacks last. */
function allModules(_: unknown, { root, modulesDirectories, modules, fallback }: Fields): Cure {
  const last = fallback !== undefined && isFolders(fallback) ? toList(fallback) : undefined;
  const all = [root ?? [], modules ?? [], modulesDirectories ?? (modules ? [] : 'node_modules'), last ?? []].flat();
  return {
    here: { modules: [...new Set(all)] },
    drops: ['root', 'modules', 'modulesDirectories', ...(last ? ['fallback'] : [])],
  };
}

/** The packages that webpack 4 put in the place of Node's modules. */
const POLYFILLS: Readonly<Record<string, string>> = {
  assert: 'assert',
  buffer: 'buffer',
  constants: 'constants-browserify',
  crypto: 'crypto-browserify',
  domain: 'domain-browser',
  events: 'events',
  http: 'stream-http',
  https: 'https-browserify',
  os: 'os-browserify',
  path: 'path-browserify',
  punycode: 'punycode',
  querystring: 'querystring-es3',
  stream: 'stream-browserify',
  string_decoder: 'string_decoder',
  timers: 'timers-browserify',
  tty: 'tty-browserify',
  url: 'url',
  util: 'util',
  vm: 'vm-browserify',
  zlib: 'browserify-zlib',
};

const BUILT_INS = [
  ...Object.keys(POLYFILLS),
  ...'child_process cluster dgram dns fs http2 module net readline repl tls'.split(' '),
];

function builtIn(value: unknown, node: Fields, name: string): Cure {
  const fallback = (request: string | false): Fields => ({ resolve: { fallback: { [name]: request } } });
  const polyfill = POLYFILLS[name];
  if (!value) return {};
  if (value === 'empty') {
    // They come in handfuls, and one fix is for them all.
    const drops = BUILT_INS.filter((each) => node[each] === 'empty');
    return { drops, root: { resolve: { fallback: Object.fromEntries(drops.map((each) => [each, false])) } } };
  }
  if (value === true && !polyfill) return { root: fallback(false) };
  if (!polyfill) return { root: fallback(false), unsafe: `${name} becomes an empty module, where it was a mock.` };
  return {
    // A package of the same name is found without a word in the config.
    root: polyfill === name ? {} : fallback(polyfill),
    install: [polyfill],
    unsafe: `${name} will come from the package ${polyfill}, which has to be installed.`,
  };
}

const DEVTOOL_WORDS = ['inline', 'hidden', 'eval', 'nosources', 'cheap', 'module', 'source', 'map'];

/** Earlier versions looked for the words of a devtool, in any order, and took anything else as none. */
export function currentDevtool<T>(devtool: T): T | string | false {
  if (typeof devtool !== 'string') return devtool;
  const text = devtool.replace(/^[#@]+/, '').replace(/source-?maps?/, 'source-map');
  if (text === '' || text === 'none') return false;
  const words = text.split('-');
  const isKnown = text.includes('source-map') && words.every((word) => DEVTOOL_WORDS.includes(word));
  return isKnown ? DEVTOOL_WORDS.filter((word) => words.includes(word)).join('-') : text;
}

const HASH = /\[hash(?=(:\d+)?\])/g;

export const OPTION_CHANGES: readonly Change[] = [
  row('resolve resolveLoader', 'root modulesDirectories', { now: 'modules', cure: allModules }),
  row('resolve resolveLoader', 'fallback', {
    isOld: (value) => isFolders(value) && toList(value).length > 0,
    now: 'modules',
    cure: allModules,
  }),
  // A name is tried as it is before any extension. Later in the list, '' sets another order, which webpack 5 honours.
  row('resolve resolveLoader', 'extensions', {
    isOld: (value, { enforceExtension }) => Array.isArray(value) && value[0] === '' && enforceExtension === undefined,
    now: "a list without ''",
    cure: (value) => ({ here: { extensions: toList(value).filter((each) => each !== '') } }),
  }),
  row('resolve resolveLoader', 'packageMains', movedTo('mainFields')),
  row(
    'resolve',
    'packageAlias',
    movedTo('aliasFields', (fields) => toList(fields || [])),
  ),
  row('resolve resolveLoader', 'moduleExtensions moduleTemplates enforceModuleExtension', {
    ...GONE,
    now: 'whole names of loaders',
  }),
  row('resolve resolveLoader', 'ignoreRootsErrors', GONE),
  row('resolve resolveLoader', 'concord', lost('The concord field of packages is no longer read.')),

  row('node', BUILT_INS.join(' '), { now: 'resolve.fallback', cure: builtIn }),
  row('node', 'console', GONE),
  row('node', 'Buffer process setImmediate', {
    now: 'ProvidePlugin',
    cure: (value, _, name) =>
      value ? { unsafe: `Code that uses the global ${name} will need a polyfill, given to ProvidePlugin.` } : {},
  }),

  row('', 'devtool', {
    isOld: (value) => currentDevtool(value) !== value,
    now: "the same words in webpack 5's order",
    cure: (value) => ({ here: { devtool: currentDevtool(value) } }),
  }),
  row('', 'debug', GONE),
  row('', 'watchDelay', movedTo('watchOptions.aggregateTimeout')),
  row('', 'target', {
    isOld: (value) => value === 'electron' || value === 'atom',
    now: "'electron-main'",
    cure: () => ({ here: { target: 'electron-main' } }),
  }),
  row('stats', 'maxModules', movedTo('modulesSpace')),

  row('output', 'jsonpFunction chunkCallbackName', movedTo('chunkLoadingGlobal')),
  row('output', 'hotUpdateFunction', movedTo('hotUpdateGlobal')),
  row('output', 'jsonpScriptType', movedTo('scriptType')),
  row('output', 'futureEmitAssets', GONE),
  row('output', 'devtoolLineToLine', GONE),
  row('output', 'path', {
    isOld: (value) => typeof value === 'string' && !isAbsolute(value) && !value.startsWith('file:'),
    ...movedTo('path', (value) => resolve(String(value))),
    now: 'an absolute path',
  }),
  row('output', 'filename chunkFilename publicPath', {
    isOld: (value) => typeof value === 'string' && value.search(HASH) >= 0,
    now: '[fullhash] for [hash]',
    cure: (value, _, key) => ({ here: { [key]: String(value).replace(HASH, '[fullhash') } }),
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
    isOld: (value) => value === 'hashed' || value === 'total-size',
    now: "'deterministic' for 'hashed', and 'size' for 'total-size'",
    cure: (value) =>
      value === 'hashed'
        ? {
            here: { moduleIds: 'deterministic' },
            unsafe: "webpack still takes 'hashed', so every module gets another id.",
          }
        : { here: { moduleIds: 'size' } },
  }),
  row('optimization', 'noEmitOnErrors', {
    ...movedTo('emitOnErrors', (value) => !value),
    now: 'emitOnErrors, with the opposite value',
  }),
  row('splitChunks cacheGroup', 'name', { isOld: (value) => value === true, ...GONE }),
  row('splitChunks cacheGroup', 'automaticNameMaxLength', GONE),
  row('splitChunks', 'automaticNamePrefix', GONE),
  row('cacheGroup', 'automaticNamePrefix', movedTo('idHint')),
];
