// What webpack-dev-server 6 has dropped: spdy, SockJS, and some options of a proxy. Its schema lets most of them pass.
import { isFunction, isPlain, own, toList, type AnyFunction, type Fields } from '../../core/values';
import { row, type Change, type Cure } from './change';
import { DEV_SERVER_CHANGES, proxyList } from './dev-server';
import { writtenAs } from './written';

// The type 'http2' is no successor, since it does not work with Express, which is the server's default.
const NO_SPDY = 'The server speaks HTTP/1.1 over TLS, and no longer HTTP/2.';
const NO_SOCKJS = 'The page talks to the server over a plain WebSocket, and no longer over SockJS.';

const typeOf = (value: unknown): unknown => (isPlain(value) ? value.type : value);
const withType = (value: unknown, type: string): unknown => (isPlain(value) ? { ...value, type } : type);

/** The cure for version 5, with what it writes brought up to version 6. */
function current(cure: Cure | undefined): Cure | undefined {
  if (!cure?.here) return cure;
  const { server, webSocketServer, client } = cure.here;
  const [hasSpdy, hasSockJs] = [typeOf(server) === 'spdy', typeOf(webSocketServer) === 'sockjs'];
  const hasTransport = own(client, 'webSocketTransport') === 'sockjs';
  const here = {
    ...cure.here,
    ...(hasSpdy && { server: withType(server, 'https') }),
    ...(hasSockJs && { webSocketServer: withType(webSocketServer, 'ws') }),
    ...(hasTransport && { client: { ...(client as Fields), webSocketTransport: 'ws' } }),
  };
  return { ...cure, here, unsafe: hasSpdy ? NO_SPDY : hasSockJs || hasTransport ? NO_SOCKJS : cure.unsafe };
}

const EVENT = /^on(Error|ProxyReq|ProxyReqWs|ProxyRes|Open|Close)$/;

function hasOldKeys(route: unknown): route is Fields {
  return isPlain(route) && Object.keys(route).some((key) => key === 'bypass' || EVENT.test(key));
}

/** A `context` that passes a request by, and gives it another URL, where `bypass` did. */
function contextFor(bypass: AnyFunction, starts: readonly string[]): unknown {
  function context(path: string, request: Fields): boolean {
    const url = starts.some((start) => path.startsWith(start)) && bypass(request, request.res, {});
    if (typeof url === 'string') request.url = url;
    return url === undefined || url === null;
  }
  return writtenAs(context, (code) =>
    [
      '(path, request) => {',
      `\tconst bypass = ${code(bypass).replaceAll('\n', '\n\t')};`,
      `\tconst url = ${code(starts)}.some((start) => path.startsWith(start)) && bypass(request, request.res, {});`,
      `\tif (typeof url === ${code('string')}) request.url = url;`,
      '\treturn url === undefined || url === null;',
      '}',
    ].join('\n'),
  );
}

/** Nothing for a `bypass` whose route is not chosen by the start of its path. */
function currentRoute(route: unknown): unknown {
  if (!hasOldKeys(route)) return route;
  const { bypass, ...rest } = route;
  const events = Object.keys(rest).filter((key) => EVENT.test(key));
  const on = Object.fromEntries(events.map((key) => [key[2]!.toLowerCase() + key.slice(3), rest[key]]));
  for (const key of events) delete rest[key];
  if (events.length > 0) rest.on = { ...on, ...(rest.on as Fields) };
  if (!isFunction(bypass)) return rest;
  const starts = toList(rest.context ?? rest.path ?? '/');
  const arePlain = starts.every((start): start is string => typeof start === 'string' && !/[*!]/.test(start));
  return arePlain && rest.target ? { ...rest, context: contextFor(bypass, starts) } : undefined;
}

function proxy(value: unknown): Cure | undefined {
  const routes = isPlain(value) ? proxyList(value) : toList(value);
  const list = routes.map(currentRoute);
  const unsafe = routes.some(hasOldKeys)
    ? 'The server ignores these functions of the proxy today, and will then call them.'
    : undefined;
  return list.includes(undefined) ? undefined : { here: { proxy: list }, unsafe };
}

const asItIs = (value: unknown, _: Fields, key: string): Cure | undefined => current({ here: { [key]: value } });

export const DEV_SERVER_6_CHANGES: readonly Change[] = [
  ...DEV_SERVER_CHANGES.filter(({ keys }) => !keys.includes('proxy')).map((change): Change => ({
    ...change,
    cure: (...args) => current(change.cure(...args)),
  })),
  row('devServer', 'server', { isOld: (value) => typeOf(value) === 'spdy', now: "'https'", cure: asItIs }),
  row('devServer', 'webSocketServer', { isOld: (value) => typeOf(value) === 'sockjs', now: "'ws'", cure: asItIs }),
  row('devServer', 'client', {
    isOld: (value) => own(value, 'webSocketTransport') === 'sockjs',
    now: "webSocketTransport: 'ws'",
    cure: asItIs,
  }),
  row('devServer', 'proxy', {
    isOld: (value) => isPlain(value) || toList(value).some(hasOldKeys),
    now: 'a list, with a function as context in the place of bypass, and with handlers under on',
    cure: proxy,
  }),
];
