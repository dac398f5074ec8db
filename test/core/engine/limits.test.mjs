import test from 'ava';
import { project } from '../../support/project.mjs';

const PRELUDE = `
const fs = require('fs');
const webpkr = require('webpkr');
const nested = (depth) => Array.from({ length: depth }).reduce((inner) => ({ inner }), 1);
const run = (closure) => webpkr(closure, { validate: false })();
`;

/** Each runs in a process with a cap on its memory and its time, so that a limit which fails cannot hide. */
const meets = test.macro(async (t, code, message) => {
  const app = project(t, {
    'limit.js': `${PRELUDE}try { ${code}; console.log('passed') } catch (error) { console.log(error.name, error.message) }`,
  });
  const { all } = await app.node(['--max-old-space-size=1024', 'limit.js'], { timeout: 120_000 });
  t.regex(all, message);
});

const at = String.raw`\n {2}at limit\.js:6`;
const deep = (what) => new RegExp(`^WebpkrError ${what} nested past the limit of 500 levels\\.${at}`);

test(
  'closures may nest 500 deep',
  meets,
  'const go = (n) => n ? doFirst(() => go(n - 1)) : bail(true); run(() => go(500))',
  /^passed/,
);
test(
  'closures may not nest deeper',
  meets,
  'const go = (n) => n ? doFirst(() => go(n - 1)) : bail(true); run(() => go(501))',
  deep('Closures are'),
);
test(
  'rules that nest without end meet the limit',
  meets,
  'const go = () => rule(go); run(() => module$(go))',
  deep('Closures are'),
);
test(
  'evaluations that nest without end meet the limit',
  meets,
  'const go = () => void run(go); go()',
  /^WebpkrError Closures are nested past/,
);
test('data may nest 500 deep', meets, 'run(() => { loader(nested(500)); loader(nested(500)) })', /^passed/);
test('data may not nest deeper', meets, 'run(() => loader(nested(501)))', deep('Data is'));
test('a spec may not nest deeper', meets, 'run(() => spec(nested(100000)))', deep('Data is'));
test("a function's result may not nest deeper", meets, 'run(() => spec(() => nested(100000)))', deep('Data is'));
test('merged data may not nest deeper', meets, "require('webpkr/merge')({}, nested(100000))", deep('Data is'));
test(
  'a loop without end meets the limit on entries',
  meets,
  'run(() => { for (;;) bail(true) })',
  new RegExp(`^WebpkrError .* limit of 1,000,000 entries\\.${at}`),
);
test(
  'a .webpackrc may not be larger than 4 MB',
  meets,
  "fs.writeFileSync('.webpackrc', `{${' '.repeat(2 ** 22)}}`); require('webpkr/presets').evaluate({})",
  /^WebpkrError \.webpackrc is past the limit of 4 MB/,
);
test(
  'a .webpackrc may not nest deeper than 500',
  meets,
  "fs.writeFileSync('.webpackrc', '['.repeat(1e6)); require('webpkr/presets').evaluate({})",
  /^WebpkrError Data is nested past the limit of 500 levels\.\n {2}at \.webpackrc:1/,
);
test(
  'a saved log may not be larger than 256 MB',
  meets,
  "require('webpkr/log').parseLog(Buffer.alloc(2 ** 28 + 1))",
  /^WebpkrError .* limit of 256 MB/,
);
test(
  'a saved log may not nest without end',
  meets,
  `require('webpkr/log').parseLog('{"format":"webpkr-log","version":1,"entries":[{"spec":' + '['.repeat(1e5) + ']'.repeat(1e5) + '}]}')`,
  /^WebpkrError Entry #1 of the saved log is damaged: Data is nested past the limit of 500/,
);
