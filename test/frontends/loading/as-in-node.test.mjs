import test from 'ava';
import { project, text, USUAL_CONFIG } from '../../support/project.mjs';

test("a file that tsconfig's paths lead to runs again, also from another folder", async (t) => {
  const app = project(t, {
    'site/tsconfig.json': '{ "compilerOptions": { "paths": { "@parts/*": ["./parts/*"] } } } // with a comment',
    'site/webpkr.ts': "import '@parts/name'",
    'site/parts/name.ts': text`
      import { name, development, production } from 'webpkr/dsl'
      development(() => name('d'))
      production(() => name('p' as string))`,
  });
  t.deepEqual(
    await app.json(
      `console.log(JSON.stringify(['development', 'production'].map((env) => require('webpkr')({ env, projectDir: 'site' })())))`,
    ),
    [{ name: 'd' }, { name: 'p' }],
  );
});

test("a function of an ES module keeps its text, so it works in the minimizer's workers", async (t) => {
  const app = project(t, {
    'src/index.js': 'const answer = 21; console.log(answer * 2)',
    'webpack.config.js': USUAL_CONFIG,
    'webpkr.mjs': `import { minimizer, mode, optimization } from 'webpkr/dsl'
      mode('production')
      optimization(() => minimizer('terser-webpack-plugin', { parallel: 2, minify: async (input) => (await import('terser')).minify(input) }))`,
  });
  t.regex((await app.cold.build())['main.js'], /console\.log\(42\)/);
});

test('imports with a query, from a data: URL and from a package with "module.exports" give what Node gives', async (t) => {
  const imports = `import { url as a } from './part.mjs?a=1'; import { url as b } from './part.mjs?b';
    import c from 'data:text/javascript,export default 3'; import d, { named } from 'dual';
    export const seen = [a.split('?')[1], b.split('?')[1], c, d, named];`;
  const app = project(t, {
    'part.mjs': 'export const { url } = import.meta',
    'node_modules/dual/package.json': '{ "type": "module", "exports": "./index.js" }',
    'node_modules/dual/index.js': text`
      const other = 'for require'
      export { other as 'module.exports' }
      export const named = 5
      export default 4`,
    'native.mjs': imports,
    'webpkr.mjs': `${imports} loader({ seen })`,
  });
  const [ours, nodes] = await app.json(`const { seen } = require('webpkr')()().loader;
    import('./native.mjs').then((native) => console.log(JSON.stringify([seen, native.seen])))`);
  t.deepEqual(ours, nodes);
  t.deepEqual(ours, ['a=1', 'b', 3, 4, 5]);
});
