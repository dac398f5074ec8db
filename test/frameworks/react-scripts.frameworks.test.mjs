import test from 'ava';
import {
  checkCommonJobs,
  checkLines,
  commonTests,
  EMPTY_HOOK,
  filesUnder,
  runScripts,
  runTool,
  symptomTests,
  withFramework,
} from '../support/real-framework.mjs';

const command = ['react-scripts', 'build'];
const state = withFramework(
  test,
  ['react-scripts@5.0.1', '@craco/craco@7.1.0', 'react@18.3.1', 'react-dom@18.3.1', 'typescript@4.9.5'],
  {
    '.env': 'REACT_APP_REGION=north',
    'public/index.html': '<title><%= htmlWebpackPlugin.options.title %></title>',
    'src/index.js': "import './jobs'",
  },
  'REACT_APP_REGION',
);

async function build(t, app) {
  await runTool(t, app, ['craco', 'build'], { DISABLE_ESLINT_PLUGIN: 'true' });
  return app.files('build');
}

const emptyHook = { 'craco.config.js': `module.exports = { webpack: { configure: ${EMPTY_HOOK} } }` };
commonTests(test, state, {
  command,
  build,
  stock: {},
  emptyHook,
});
symptomTests(test, state, { command: ['craco', 'build'], emptyHook });

test.serial('the leaves of the stock config have their lines', (t) => checkLines(t, state.app, command));

test.serial('the config is the same with and without tracing', async (t) => {
  const print = async (...flags) => (await state.app.webpkr(['print', '--json', ...flags, '--', ...command])).stdout;
  t.deepEqual(JSON.parse(await print()), JSON.parse(await print('--no-trace')));
});

test.serial('the eight jobs work in a build', async (t) => {
  const jsx = "import React from 'react'; export default (object) => <b>{object?.modern_field}</b>";
  const files = await build(
    t,
    state.app.write({ ...filesUnder('Create React App'), 'node_modules/modern/index.js': jsx }),
  );
  t.regex(checkCommonJobs(t, files), /createElement\("b"/);
  const { order, jobs } = runScripts(files);
  t.is(order, 'polyfill;app;');
  t.deepEqual(
    [jobs.own, jobs.modern, jobs.other].map((each) => String(each).startsWith('function')),
    [true, true, false],
  );
  t.regex(files['index.html'], /<title>Shop</);
  t.false('asset-manifest.json' in files);
});

test.serial('explain follows a value from react-scripts through craco into the hook', async (t) => {
  const { stdout } = await state.app.webpkr(['explain', 'plugins[0].options.title', '--', 'craco', 'build']);
  t.regex(stdout, /= 'Shop'\n[^]*craco\.config\.js:\d+ +\$set 'Shop'/);
  t.regex(
    (await state.app.webpkr(['explain', 'output.filename', '--', 'craco', 'build'])).stdout,
    /react-scripts.config.webpack\.config\.js:\d+ {3}/,
  );
});
