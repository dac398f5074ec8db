import test from 'ava';
import { project, text, USUAL_CONFIG } from '../../support/project.mjs';
import { configOf } from '../../support/script.mjs';

/** The option, two values, and what comes of giving one after the other. */
const SECOND_CALLS = [
  ['output.copy', 'a', 'b', ['a', 'b']],
  ['output.copy', { from: 'a' }, { from: 'b' }, [{ from: 'a' }, { from: 'b' }]],
  ['extends', './a.js', ['./b.js'], ['./a.js', './b.js']],
  ['dotenv.prefix', 'A_', 'B_', ['A_', 'B_']],
  ['stats.excludeAssets', /a/, 'b', [/a/, 'b']],
  ['infrastructureLogging.debug', true, /a/, /a/],
  ['infrastructureLogging.debug', [/a/], false, false],
  ['watchOptions.ignored', 'a', 'b', ['a', 'b']],
  ['devServer.allowedHosts', 'a.test', 'b.test', ['a.test', 'b.test']],
  ['devServer.allowedHosts', 'a.test', 'all', 'all'],
  ['devServer.allowedHosts', 'auto', 'a.test', 'a.test'],
  ['devServer.watchFiles', 'a', { paths: 'b' }, ['a', { paths: 'b' }]],
  ['devServer.static', { directory: 'a' }, { watch: false }, { directory: 'a', watch: false }],
  ['devServer.static', { directory: 'a' }, [{ directory: 'b' }], [{ directory: 'a' }, { directory: 'b' }]],
  ['devServer.headers', { a: '1' }, { b: '2' }, { a: '1', b: '2' }],
  ['devtool', 'eval', 'source-map', 'source-map'],
  ['target', 'web', ['node', 'es5'], ['node', 'es5']],
  ['output.library', ['a', 'b'], 'c', 'c'],
  ['devServer.open', '/a', '/b', '/b'],
];

test('an option that takes one item or a list collects them, and a switch replaces them', (t) => {
  for (const [option, first, second, expected] of SECOND_CALLS) {
    const at = (value) => option.split('.').reduceRight((inner, key) => ({ [key]: inner }), value);
    t.deepEqual(
      configOf(() => extend(at(first), at(second))),
      at(expected),
      option,
    );
  }
});

test('prepend and replace work on such an option as on a list', (t) => {
  const copied = (around) =>
    configOf(() =>
      output(() => {
        copy('a');
        around(() => {
          copy('b', 'c');
          copy(() => from('d'));
        });
      }),
    ).output.copy;
  t.deepEqual(
    copied((closure) => prepend(closure)),
    ['b', 'c', { from: 'd' }, 'a'],
  );
  t.deepEqual(
    copied((closure) => replace(closure)),
    ['b', 'c', { from: 'd' }],
  );
});

test('webpack copies each of the folders', async (t) => {
  const app = project(t, {
    ...{ 'src/index.js': '', 'a/a.txt': '', 'b/b.txt': '', 'c/c.txt': '' },
    'webpack.config.js': USUAL_CONFIG,
    'webpkr.js': text`
      mode('none')
      output(() => {
        copy('a')
        copy('b')
        copy(() => { from('c'); to('inner') })
      })`,
  });
  t.deepEqual(Object.keys(await app.build()), ['a.txt', 'b.txt', 'inner/c.txt', 'main.js']);
});
