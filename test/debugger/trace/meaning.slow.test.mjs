// Tracing may not change what a program means. Each program here runs traced and untraced, and must do the same.
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'acorn';
import test from 'ava';
import fc from 'fast-check';
import { project, root, text } from '../../support/project.mjs';
import { seeded } from '../../support/script.mjs';

/** Gives the config, which is the same both ways. No file may have had to run untraced. */
async function sameBothWays(t, app, flags = []) {
  const [traced, untraced] = [
    await app.webpkr(['print', '--json', ...flags]),
    await app.webpkr(['print', '--json', '--no-trace', ...flags]),
  ];
  t.is(untraced.status, 0, untraced.all);
  t.is(traced.all, untraced.all);
  return JSON.parse(traced.stdout);
}

test('a division, a line without a semicolon and a comma expression keep their meaning', async (t) => {
  const app = project(t, {
    'webpack.config.js': text`
      const c = { parallelism: 100/Number('4')
      }
      c.externals = () => {}
      [c.name, c.devtool] = ['a', 'eval']
      c['mode', 'target'] = 'node'
      with (new Proxy({}, { has: (_, name) => name !== 'c' })) c.bail = true
      module.exports = c`,
    'typed.config.ts': text`
      const n: string = '4'
      export default { parallelism: 100 / Number(n) }`,
  });
  t.like(await sameBothWays(t, app), { parallelism: 25, name: 'a', devtool: 'eval', target: 'node', bail: true });
  t.like(await sameBothWays(t, app, ['-c', 'typed.config.ts']), { parallelism: 25 });
});

test('no getter and no trap runs more often', async (t) => {
  const app = project(t, {
    'webpack.config.js': text`
      const seen = []
      const spy = (name) => new Proxy({}, new Proxy({}, { get: (_, trap) => void seen.push(name + trap) }))
      const item = () => ({ get test() { return seen.push('test') }, inner: spy('inner') })
      const copy = eval('(...all) => ({ list: [item()], ...all[1] })')
      class Plugin { get apply() { seen.push('apply') } }
      copy({ list: [item()] }, { deep: spy('deep'), get apply() { seen.push('literal') } })
      new Plugin([item()])
      ;[1, 2].slice({ valueOf: () => seen.push('valueOf') })
      module.exports = { loader: { seen } }`,
  });
  t.deepEqual((await sameBothWays(t, app)).loader.seen, ['literal', 'valueOf']);
});

test('a file whose rewrite cannot be proved runs untraced, and the answer says so', async (t) => {
  const app = project(t, {
    'webpack.config.js': text`
      const __webpkrTracer = 'own'
      module.exports = { name: __webpkrTracer }`,
  });
  const { stdout, stderr } = await app.webpkr(['explain', 'name']);
  t.regex(stdout, /= 'own'\n\n.*\(line unknown\)/);
  t.is(stderr, 'webpack.config.js ran untraced, so its lines are not known.\n');
});

const { statement } = fc.letrec((tie) => {
  const form = (...templates) =>
    fc
      .tuple(fc.constantFrom(...templates), tie('value'), tie('value'), fc.constantFrom('', ' ', '\n'))
      .map(([template, a, b, gap]) => template.replace(/[AB~]/g, (mark) => ({ A: a, B: b, '~': gap })[mark]));
  return {
    value: fc.oneof(
      { maxDepth: 4, depthSize: 'medium' },
      fc.constantFrom('1', "'s'", 'o', 'o.a', 'l', 'n++', '/r/g', 'null', 'f', '`t`', 'u?.a'),
      form(
        'f(A,~B)',
        'f(...[A])',
        '[A,,~...l]',
        '({a:A,~...o,b:B})',
        '({[(A,"k")]:B,o,...o})',
        'new K(A)',
        'new (f(K))',
        '4/~f(A)',
      ),
      form(
        '(o.a~=A)',
        '(o[A,"b"]??=B)',
        '(delete~ o.b)',
        'l.push(A)',
        'l.slice(A)',
        'o.m?.(A)',
        'u?.a.b(A)',
        'typeof[A]',
        'f`${A}`',
      ),
      form(
        '(()=>~[A])',
        '(()=>f(A)).name',
        'String(()=>f(A))',
        '({a(){return[A]},...o}).a()',
        '(A)?f(B):[]',
        'eval("n")',
        '(A,~B)',
      ),
    ),
    statement: fc
      .tuple(
        form(
          'f(A)',
          'o.a=A',
          'o.g=()=>{}',
          '[o.a,o.b]=[A,B]',
          '(f)(A)',
          '`${A}`',
          '/r/.test(A)',
          '-f(A)',
          '++n',
          'var{a,...r}=f(o,A)',
          'if(A)o.b=B;else f(1)',
          'for(var i=f(0);i<2;i++)f(A)',
          'var C=class{x=f(A)\ny=()=>{}\n[1]=2},c=new C',
          'do f(A);while(0)',
        ),
        fc.constantFrom(';', '\n', ';\n', '//c\n'),
      )
      .map((parts) => parts.join('')),
  };
});

function parses(code) {
  try {
    return Boolean(parse(code, { ecmaVersion: 'latest' }));
  } catch {
    return false;
  }
}

test('generated programs do the same', async (t) => {
  const bodies = fc.sample(
    fc
      .array(statement, { minLength: 1, maxLength: 6 })
      .map((all) => all.join(''))
      .filter(parses),
    seeded(400),
  );
  const programs = bodies.map(
    (body) => text`
      const seen = [], f = (...all) => (seen.push(all), all[0])
      let o = { a: 1, m: f }, l = [1], n = 0, u
      class K { constructor(given) { f(given) } }
      try { ${body}
      } catch (error) { seen.push(error.name) }
      module.exports = require('util').inspect([seen, o, l, n], { depth: 5 })`,
  );
  const app = project(t, {
    ...Object.fromEntries(programs.map((code, index) => [`programs/${index}.js`, code])),
    'webpack.config.js': `exports.loader = { results: Array.from({ length: ${programs.length} }, (_, n) => require('./programs/' + n)) }`,
  });
  t.true(new Set((await sameBothWays(t, app)).loader.results).size > programs.length / 2);
});

test('real packages do the same, minified ones too', async (t) => {
  const app = project(t, {
    'sample.js': readFileSync(join(root, 'node_modules/webpack-merge/dist/index.js')),
    'webpack.config.js': text`
      const sample = require('fs').readFileSync('sample.js', 'utf8')
      const prettier = require('./copies/standalone.js')
      module.exports = async () => ({
        loader: {
          tree: JSON.stringify(require('./copies/acorn.js').parse(sample, { ecmaVersion: 2020 })),
          merged: require('./copies/lodash.min.js').merge({ a: [{ b: 1 }] }, { a: [{ c: 2 }] }),
          pretty: await prettier.format('a{color:red;margin:0 0}', { parser: 'css', plugins: [require('./copies/postcss.js')] }),
        },
      })`,
  }).cold;
  for (const file of [
    'acorn/dist/acorn.js',
    'lodash/lodash.min.js',
    'prettier/standalone.js',
    'prettier/plugins/postcss.js',
  ])
    cpSync(join(root, 'node_modules', file), app.path('copies', file.split('/').pop()));
  t.like((await sameBothWays(t, app)).loader, {
    merged: { a: [{ b: 1, c: 2 }] },
    pretty: 'a {\n  color: red;\n  margin: 0 0;\n}\n',
  });
});
