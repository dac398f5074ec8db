import test from 'ava';
import { explain, formatLog, logOf, parseLog, reduce, serializeLog } from 'webpkr/log';
import { project, require } from '../../support/project.mjs';
import { configOf } from '../../support/script.mjs';

const TOKEN = 'a8f3k2j9d8s7f6g5';
const defining = () => logOf(configOf(() => define('SENTRY_AUTH_TOKEN', JSON.stringify(TOKEN))));

test('formatLog and serializeLog show a secret only on request, whatever was called before', (t) => {
  const log = defining();
  for (const write of [formatLog, serializeLog, formatLog]) {
    t.false(write(log).includes(TOKEN));
    t.true(write(log, { showSecrets: true }).includes(TOKEN));
  }
  t.true(serializeLog(logOf(configOf(() => name(TOKEN)))).includes(TOKEN));
  const { plugins } = reduce(parseLog(serializeLog(log, { showSecrets: true })), { require });
  t.is(plugins[0].definitions.SENTRY_AUTH_TOKEN, `"${TOKEN}"`);
});

test('a secret is masked in every kind of value, and the log still opens', (t) => {
  const holder = Object.assign(new (class Holder {})(), { kept: TOKEN });
  const config = configOf(() => {
    spec((made) => void (made.loader = { authToken: TOKEN }));
    loader({ [TOKEN]: new RegExp(TOKEN), url: new URL(`https://${TOKEN}.test`), holder, password: 12345678901 });
    loader({ named: { [TOKEN]() {} }, symbol: Symbol(TOKEN), apiKey: 123456789012n });
  });
  const saved = serializeLog(logOf(config));
  t.notRegex(saved, new RegExp(`${TOKEN}|12345678901`));
  t.is(explain(parseLog(saved), 'loader.holder.kept').value, '***');
});

test('a masked log stays refused when it is saved again, and stars of your own are not', (t) => {
  const twice = parseLog(serializeLog(parseLog(serializeLog(defining())), { showSecrets: true }));
  t.throws(() => reduce(twice, { require }), { message: /^Entry #1 \(define\) cannot replay: it holds a secret/ });
  t.deepEqual(reduce(parseLog(serializeLog(logOf(configOf(() => name('/*** a ***/')))))), { name: '/*** a ***/' });
});

test('DEBUG prints the log without its secrets', async (t) => {
  const app = project(t, { 'webpkr.js': `define('SENTRY_AUTH_TOKEN', '"${TOKEN}"'); name(process.env.API_KEY)` });
  const env = { DEBUG: '*', API_KEY: 'k7d2m9x4q1w8' };
  const { stderr } = await app.node(['-e', "require('webpkr')({ validate: false })()"], { env });
  t.regex(stderr, /SENTRY_AUTH_TOKEN: '"\*\*\*"'[^]*name \$set '\*\*\*'/);
});

test('diff and check say that they cannot judge what a log has masked', async (t) => {
  const app = project(t, { 'webpkr.js': `define('SENTRY_AUTH_TOKEN', '"${TOKEN}"')` });
  app.write({ 'log.json': (await app.webpkr(['log', '--json'])).stdout });
  t.like(await app.webpkr(['diff', 'log.json', 'production']), {
    stdout: 'No differences.\n',
    stderr: 'Secrets are masked in log.json, and so were not compared.\n',
  });
  t.regex((await app.webpkr(['check', '--log', 'log.json'])).stderr, /Secrets are masked in this log/);
});
