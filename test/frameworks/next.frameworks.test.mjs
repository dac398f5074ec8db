import test from 'ava';
import { examplesIn } from '../support/markdown.mjs';
import {
  checkCommonJobs,
  commonTests,
  EMPTY_HOOK,
  filesUnder,
  runTool,
  textOf,
  symptomTests,
  withFramework,
} from '../support/real-framework.mjs';
import { text } from '../support/project.mjs';

const command = ['next', 'build'];
const state = withFramework(test, ['next@15.5.31', 'react@19.1.1', 'react-dom@19.1.1'], {
  'pages/index.js': text`
    import jobs from '../src/jobs'
    export default function Page() {
      return (
        <p>
          {globalThis.order} {jobs.title}
        </p>
      )
    }`,
});

async function build(t, app) {
  await runTool(t, app, command);
  return app.files('.next/static');
}

test.serial('without a hook, the command gives the three configs', async (t) => {
  const names = await state.app.ask(['print', 'name', '--', ...command]);
  t.deepEqual(
    names.map(({ result }) => result),
    ['client', 'server', 'edge-server'],
  );
  t.regex(
    (await state.app.write({ 'next.config.js': '' }).webpkr(['print', '-c', 'next.config.js'])).stderr,
    /-- next build/,
  );
});

const emptyHook = { 'next.config.js': `module.exports = { webpack: ${EMPTY_HOOK} }` };
commonTests(test, state, {
  command,
  build,
  emptyHook,
  stock: { 'next.config.js': 'module.exports = {}' },
});

test.serial('the eight jobs work in a build', async (t) => {
  const { app } = state;
  t.true(Object.keys(app.files('.next/static')).some((name) => name.includes('polyfills')));
  const files = await build(t, app.write(filesUnder('Next.js')));
  const scripts = checkCommonJobs(t, files);
  t.deepEqual([/\?\.modern_too_field/.test(scripts), scripts.includes('"noise"')], [true, false]);
  t.true(Object.keys(files).some((name) => /^css.shop\.\w+\.css$/.test(name)));
  t.false(Object.keys(files).some((name) => name.includes('polyfills')));
  t.regex(textOf(app.files('.next/server'), /index\.html$/), /<p>(polyfill;)+app;/);
});

test.serial("the command answers from each hook's config, with the alternatives apart", async (t) => {
  const ask = async (...words) => (await state.app.webpkr([...words, '--', ...command])).stdout;
  t.deepEqual(
    JSON.parse(await ask('print', 'name', '--json'))
      .map(({ result }) => result)
      .sort(),
    ['client', 'edge-server', 'server'],
  );
  const which = await ask('which', 'src/a.module.css', '--config-name', 'client');
  t.regex(which, /goes one of these ways:\n\nEither by [^]*postcss-loader.*\n +2\. +css-loader[^]*\nOr by /);
  t.notRegex(which, /^ +5\./m);
});

test.serial("the README's hook gives SVG to one loader", async (t) => {
  const { code } = examplesIn('README.md').find(({ file }) => file === 'next.config.js');
  const flags = ['--json', '--config-name', 'client', '--', ...command];
  const { stdout } = await state.app.write({ 'next.config.js': code }).webpkr(['which', 'src/logo.svg', ...flags]);
  const names = JSON.parse(stdout).loaders.map(({ name }) => name);
  t.deepEqual([names.includes('@svgr/webpack'), names.includes('next-image-loader')], [true, false]);
});

symptomTests(test, state, { command, emptyHook });

test.serial('a CSS rule that is added through a hook works as one that is added by hand', async (t) => {
  const files = await build(
    t,
    state.app.write({
      'next.config.js': `module.exports = { webpack: require('webpkr').hook(() => {
        module$(() => rule({ test: /\\.css$/, type: 'asset/source' }));
        edit({ rule: 'logo.svg' }, () => sideEffects(false));
      }) }`,
      'pages/index.js': "import text from '../src/plain.css'; export default function Page() { return <p>{text}</p> }",
      'src/plain.css': '.as-text {}',
    }),
  );
  t.regex(textOf(files, /\.js$/), /\.as-text \{\}/);
});
