import { once } from 'node:events';
import { createServer } from 'node:http';
import test from 'ava';
import webpack from 'webpack';
import DevServer from 'webpack-dev-server';
import { createConfig, devServer, entryPoint, html, setContext, setMode, customConfig } from 'webpkr/blocks';
import { project } from '../../support/project.mjs';

test('devServer serves the app and proxies to another server', async (t) => {
  const api = createServer((request, response) => response.end(`api got ${request.url}`)).listen(0, '127.0.0.1');
  t.teardown(() => api.close());
  await once(api, 'listening');
  const app = project(t, {
    'src/index.js': "console.log('the app')",
    'src/dev.js': "console.log('only in development')",
    'www/robots.txt': 'static',
  });
  const config = createConfig([
    setMode('development'),
    setContext(app.dir),
    customConfig({ infrastructureLogging: { level: 'none' } }),
    devServer(
      { host: '127.0.0.1', port: 0, contentBase: app.path('www'), inline: true, setupExitSignals: false },
      './src/dev.js',
    ),
    devServer.proxy({ '/api/*': { target: `http://127.0.0.1:${api.address().port}` } }),
    entryPoint('./src/index.js'),
    html(),
  ]);
  const server = new DevServer(config.devServer, webpack(config));
  t.teardown(() => server.stop());
  await server.start();
  const get = async (path) =>
    (
      await fetch(`http://127.0.0.1:${server.server.address().port}${path}`, { headers: { accept: 'text/html' } })
    ).text();
  t.regex(await get('/main.js'), /webpack\/hot\/dev-server[^]*/);
  t.regex(await get('/main.js'), /the app/);
  t.regex(await get('/main.js'), /only in development/);
  t.regex(await get('/some/route'), /<script[^>]+main\.js/);
  t.is(await get('/robots.txt'), 'static');
  t.is(await get('/api/users/1'), 'api got /api/users/1');
});

test('old options are translated, and a later devServer() undoes no choice', (t) => {
  const config = createConfig([
    devServer({ hotOnly: true, clientLogLevel: 'warning', stats: 'minimal', proxy: { '*': 'http://localhost:1' } }),
    devServer(),
  ]);
  t.deepEqual(config.devServer, {
    hot: 'only',
    historyApiFallback: true,
    client: { logging: 'warn' },
    devMiddleware: { stats: 'minimal' },
    proxy: [{ context: ['**'], target: 'http://localhost:1' }],
  });
});
