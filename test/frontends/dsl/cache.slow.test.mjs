// A script's lasting cache against a plain config's, when both load the same files. Each build is a new process.
import { rmSync, symlinkSync } from 'node:fs';
import test from 'ava';
import { BUNDLERS, project } from '../../support/project.mjs';

const manifest = (name, version, more) => JSON.stringify({ name, version, ...more });

/** The script is in a workspace, whose packages are installed one level up. */
const FILES = {
  'app/package.json': '{}',
  'app/src/index.js': '',
  // The loader tells nothing of what it depends on, so only a dropped cache makes it run again.
  'app/stamp-loader.js': 'module.exports = () => `console.log(${process.env.STAMP})`',
  'node_modules/installed/package.json': manifest('installed', '1.0.0'),
  'node_modules/installed/index.js': "require('its-dependency')",
  'node_modules/its-dependency/package.json': manifest('its-dependency', '1.0.0'),
  'node_modules/its-dependency/index.js': '',
  'node_modules/a-plugin/package.json': manifest('a-plugin', '1.0.0'),
  'node_modules/a-plugin/index.js': 'module.exports = class { apply() {} }',
  'one/package.json': manifest('linked', '1.0.0'),
  'one/index.js': "require('./part')",
  'one/part.js': '',
  'two/package.json': manifest('linked', '2.0.0'),
  'two/index.js': '',
};

const LANGUAGES = {
  CommonJS: { extension: 'js', load: (request) => `require('${request}');`, own: './part', give: 'module.exports =' },
  'ES modules': {
    extension: 'mjs',
    load: (request) => `import '${request}';`,
    own: './part.mjs',
    give: 'export default',
  },
  TypeScript: { extension: 'ts', load: (request) => `import '${request}';`, own: './part', give: 'export default' },
};

const bump = (app, name) =>
  app.write({
    [`node_modules/${name}/package.json`]: manifest(name, '2.0.0'),
    [`node_modules/${name}/index.js`]: `${app.read(`node_modules/${name}/index.js`)}\n// newer`,
  });

function link(app, folder) {
  rmSync(app.path('node_modules/linked'), { force: true });
  symlinkSync(app.path(folder), app.path('node_modules/linked'), 'junction');
}

const [NEITHER, BOTH] = [false, true].map((drops) => ({ plain: drops, script: drops }));
/** The bundlers miss some of these in a plain config. */
const THE_SCRIPTS = { script: true };

/** Each change, and whose cache it drops. Rspack does not look inside an installed package. */
const CHANGES = [
  ['an unrelated file', NEITHER, (app) => app.write({ 'app/notes.js': '// new' })],
  ['a file of its own', BOTH, (app, part) => app.write({ [part]: `${app.read(part)}\n// changed` })],
  ['an installed package', BOTH, (app) => bump(app, 'installed')],
  ["a plugin's package", BOTH, (app) => bump(app, 'a-plugin')],
  ['a dependency of a package', { webpack: BOTH, Rspack: NEITHER }, (app) => bump(app, 'its-dependency')],
  ['a file of a linked package', BOTH, (app) => app.write({ 'one/part.js': '// changed' })],
  ['a link that leads elsewhere', THE_SCRIPTS, (app) => link(app, 'two')],
  [
    'a nearer copy of a package',
    THE_SCRIPTS,
    (app) =>
      app.write({
        'app/node_modules/installed/package.json': manifest('installed', '3.0.0'),
        'app/node_modules/installed/index.js': '',
      }),
  ],
];

function configsOf(bundler, { extension, load, own, give }) {
  const optionsOf = (name) =>
    JSON.stringify({
      mode: 'development',
      devtool: false,
      name,
      output: { filename: `${name}.js` },
      cache: { type: bundler === 'Rspack' ? 'persistent' : 'filesystem' },
      module: { rules: [{ use: './stamp-loader.js' }] },
    });
  const plain = {
    js: "module.exports = require('./config/plain.js')",
    mjs: "export { default } from './config/plain.mjs'",
    ts: "require('tsx/cjs'); module.exports = require('./config/plain.ts').default",
  };
  return {
    [`app/config/part.${extension}`]: load('installed') + load('linked'),
    [`app/config/plain.${extension}`]: `${load(own)} ${load('a-plugin')} ${give} ${optionsOf('plain')}`,
    [`app/config/script.${extension}`]: `${load(own)} plugin('a-plugin'); extend(${optionsOf('script')})`,
    [`app/plain.config.${extension === 'mjs' ? 'mjs' : 'js'}`]: plain[extension],
    'app/script.config.js': `module.exports = require('webpkr')('./config/script', { bundler: '${bundler.toLowerCase()}' })`,
  };
}

for (const [bundler, { build }] of Object.entries(BUNDLERS)) {
  for (const [title, language] of Object.entries(LANGUAGES)) {
    test(`with ${bundler}, what drops a plain config's cache drops a script's, in ${title}`, async (t) => {
      const app = project(t, { ...FILES, ...configsOf(bundler, language) });
      link(app, 'one');
      let stamp = 0;
      const isBuiltAnew = async (name) => {
        const config = `${name}.config.${name === 'plain' && language.extension === 'mjs' ? 'mjs' : 'js'}`;
        const { status, all } = await build(app.cold, ['build', '-c', config], {
          cwd: app.path('app'),
          env: { STAMP: ++stamp },
        });
        t.is(status, 0, all);
        t.notRegex(all, /Caching failed|warn/i);
        return app.read(`app/dist/${name}.js`).includes(`console.log(${stamp})`);
      };
      const both = async () => ({ plain: await isBuiltAnew('plain'), script: await isBuiltAnew('script') });
      await both();
      for (const [change, drops, make] of CHANGES) {
        make(app, `app/config/part.${language.extension}`);
        t.like(await both(), drops[bundler] ?? drops, change);
      }
    });
  }
}

const ELSEWHERE = {
  'by an outer script': ['js', 'ts', "webpkr(() => { extend(webpkr()()); cache({ type: 'filesystem' }) })"],
  'by a later merge': ['js', 'js', "() => ({ ...webpkr()(), cache: { type: 'filesystem' } })"],
  'by a later merge in an ES module': ['mjs', 'js', "() => ({ ...webpkr()(), cache: { type: 'filesystem' } })"],
  'by a flag': ['js', 'js', 'webpkr()', '--cache-type', 'filesystem'],
};

const STARTS = {
  js: "const webpkr = require('webpkr'); module.exports =",
  mjs: "import webpkr from 'webpkr'; export default",
};

for (const [how, [ofConfig, ofScript, config, ...flags]] of Object.entries(ELSEWHERE)) {
  test(`a cache that is turned on ${how} sees what the script loads`, async (t) => {
    const app = project(t, {
      ...FILES,
      [`webpack.config.${ofConfig}`]: `${STARTS[ofConfig]} ${config}`,
      [`part.${ofScript}`]: "require('installed')",
      [`webpkr.${ofScript}`]: `${ofScript === 'ts' ? "import './part'" : "require('./part')"}
        context('app'); mode('none'); module$({ rules: [{ use: './stamp-loader.js' }] })`,
    });
    const stampAfter = async (STAMP) =>
      (await app.cold.build(flags, { env: { STAMP } }))['main.js'].match(/log\((\d)\)/)[1];
    t.deepEqual([await stampAfter(1), await stampAfter(2)], ['1', '1']);
    bump(app, 'installed');
    t.is(await stampAfter(3), '3');
  });
}
