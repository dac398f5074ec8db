import test from 'ava';
import {
  checkCommonJobs,
  commonTests,
  EMPTY_HOOK,
  filesUnder,
  runScripts,
  runTool,
  withFramework,
} from '../support/real-framework.mjs';

const command = ['rsbuild', 'build'];
const state = withFramework(test, ['@rsbuild/core@2.3.10'], { 'src/index.js': "import './jobs'" });

async function build(t, app) {
  await runTool(t, app, command);
  return app.files();
}

commonTests(test, state, {
  command,
  build,
  stock: {},
  emptyHook: {
    'rsbuild.config.mjs': `import { createRequire } from 'node:module'; const require = createRequire(import.meta.url);
      export default { tools: { rspack: ${EMPTY_HOOK} } }`,
  },
});

test.serial('the eight jobs work in a build', async (t) => {
  t.regex(state.app.files()['index.html'], /<title>/);
  const files = await build(t, state.app.write(filesUnder('Rsbuild')));
  t.regex(checkCommonJobs(t, files), /\?\.modern_too_field/);
  const { order, jobs } = runScripts(files);
  t.deepEqual([order, String(jobs.own).startsWith('function')], ['polyfill;app;', true]);
  t.true('shop.css' in files);
  t.notRegex(files['index.html'], /<title>/);
});
