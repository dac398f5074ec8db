import assert from 'node:assert/strict';
import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import test from 'ava';
import fc from 'fast-check';
import { logOf, parseLog, reduce, serializeLog, snapshotOf } from 'webpkr/log';
import { Project, scratch } from '../../support/project.mjs';
import { configOf, seeded } from '../../support/script.mjs';

const save = (value, projectDir) => serializeLog(logOf(configOf(() => spec({ $merge: value }), { projectDir })));
const open = (saved, projectDir) => reduce(parseLog(saved, { projectDir }));
const specIn = (saved) => JSON.parse(saved).entries[0].spec.$merge;
const escaped = (path) => path.replace(/[.*+?^${}()|[\]\\]/g, '\\$&');

const spellings = (dir) => ({
  whole: dir,
  below: join(dir, 'src/a b.js'),
  code: JSON.stringify({ root: dir, list: [`${dir}/a`] }),
  request: `style-loader!${dir}/loader.js?in=${dir}/src!${dir}/a.css`,
  url: new URL(`${pathToFileURL(dir)}/a%20b.js`),
  href: `import('${pathToFileURL(dir)}/a.js')`,
  query: `loader?page=${encodeURIComponent(`${dir}/page.js`)}`,
  pattern: new RegExp(`^(?!${escaped(dir)}/src/).+`),
  [dir]: 'as a key',
  collection: new Map([[dir, new Set([dir])]]),
});

test("the project's folder is saved by name in every spelling, and the reader's is put in", (t) => {
  const [here, there] = ['my café (1)', 'deeper/b.c+d'].map((name) => join(scratch(t), name));
  const saved = save(spellings(here), here);
  t.deepEqual(specIn(saved), specIn(save(spellings(there), there)));
  t.deepEqual(open(saved, there), spellings(there));
  t.is(snapshotOf(spellings(here), { projectDir: here }), snapshotOf(spellings(there), { projectDir: there }));
});

test('a text that only resembles the folder stays', (t) => {
  const others = ['/srv/shop-admin', '/srv/shop.old', '/old/srv/shop', 'https://a.test/srv/shop', './srv/shop', '/srv'];
  t.deepEqual(specIn(save({ others }, '/srv/shop')), { others });
});

test('any text comes back as it was, also one that looks like a name', (t) => {
  const pieces = ['<project>', '<!project>', '<package a>', '<encoded project>', '<', '>', '!', '/', '/srv/shop', ' '];
  const texts = fc.array(fc.constantFrom(...pieces, 'file://', '/..', 'a', '\\')).map((all) => all.join(''));
  const survives = (name) => assert.deepEqual(open(save({ name }, '/srv/shop'), '/srv/shop'), { name });
  t.notThrows(() => fc.assert(fc.property(texts, survives), seeded()));
});

test('a folder with escapes of its own stays in a log, and has its name in a snapshot', (t) => {
  const name = String(new RegExp('^/srv/shop/src'));
  t.deepEqual(open(save({ name }, '/srv/shop'), '/srv/shop'), { name });
  t.regex(snapshotOf({ name }, { projectDir: '/srv/shop' }), /<project>/);
});

test('in a project at /app, an address that starts with /app is no path', (t) => {
  const config = (dir) => ({
    context: dir,
    entry: { main: './app/index.js', router: `${dir}/router.js` },
    loader: { database: `${dir}/db`, BASE_URL: '/app/' },
    output: { path: `${dir}/dist`, publicPath: '/app/' },
    devServer: { proxy: [{ context: ['/app/api'], target: 'http://app:3000' }] },
    module: { noParse: /\/app\/vendor/ },
  });
  t.deepEqual(open(save(config('/app'), '/app'), '/srv/shop'), config('/srv/shop'));
});

test('a folder above the project is saved by its way, as far up as the repository goes', (t) => {
  const root = new Project(scratch(t)).write({ 'repo/.git/HEAD': '' });
  const paths = [root.path('repo/shared'), root.path('repo/apps/admin'), root.path('outside')];
  t.deepEqual(specIn(save({ paths }, root.path('repo/apps/shop'))).paths, [
    '<project/../..>/shared',
    '<project/..>/admin',
    root.path('outside'),
  ]);
});

/** The project has a loader and a preset, and the preset has another version of that loader and a helper. */
function installedBy(t, manager) {
  const app = new Project(join(scratch(t), 'my app'));
  const stored = (id, name) => `node_modules/.pnpm/${id}/node_modules/${name}`;
  const dirs = {
    npm: ['a.loader', '@acme/preset', '@acme/preset/node_modules/a.loader', 'helper'].map((to) => `node_modules/${to}`),
    pnpm: [
      stored('a@2', 'a.loader'),
      stored('preset@1', '@acme/preset'),
      stored('a@1', 'a.loader'),
      stored('h@1', 'helper'),
    ],
  }[manager];
  const needs = (...names) => JSON.stringify({ dependencies: Object.fromEntries(names.map((name) => [name, '*'])) });
  app.write({ 'package.json': needs('a.loader', '@acme/preset') });
  dirs.forEach((dir, index) =>
    app.write({ [`${dir}/package.json`]: index === 1 ? needs('a.loader', 'helper') : '{}' }),
  );
  const links = [
    'node_modules/a.loader',
    'node_modules/@acme/preset',
    stored('preset@1', 'a.loader'),
    stored('preset@1', 'helper'),
  ];
  for (const [index, link] of manager === 'pnpm' ? links.entries() : []) {
    mkdirSync(app.path(link, '..'), { recursive: true });
    symlinkSync(app.path(dirs[index]), app.path(link), 'junction');
  }
  const files = dirs.map((dir) => app.path(dir, 'index.js'));
  return {
    dir: app.dir,
    config: { files, chain: files.join('!'), pattern: new RegExp(`^${escaped(app.path(dirs[0]))}`) },
  };
}

test('each copy of a package has the same name under npm and pnpm, and is found again', (t) => {
  const [npm, pnpm] = ['npm', 'pnpm'].map((manager) => installedBy(t, manager));
  const saved = save(npm.config, npm.dir);
  t.deepEqual(specIn(saved).files, [
    '<package a.loader>/index.js',
    '<package @acme/preset>/index.js',
    '<package @acme/preset a.loader>/index.js',
    '<package helper>/index.js',
  ]);
  t.deepEqual(specIn(save(pnpm.config, pnpm.dir)), specIn(saved));
  t.deepEqual(open(saved, pnpm.dir), pnpm.config);
  t.is(snapshotOf(npm.config, { projectDir: npm.dir }), snapshotOf(pnpm.config, { projectDir: pnpm.dir }));
  t.throws(() => open(saved, scratch(t)), {
    message: /^Entry #1 \(spec\) cannot replay: it needs the package a\.loader, which is not installed/,
  });
});

test('a path through a link comes back as that path, and has one name in a snapshot', (t) => {
  const [npm, pnpm] = ['npm', 'pnpm'].map((manager) => installedBy(t, manager).dir);
  const config = (dir) => ({ context: join(dir, 'node_modules/a.loader/src') });
  t.deepEqual(open(save(config(pnpm), pnpm), pnpm), config(pnpm));
  const roundabout = { context: `${npm}/src/../node_modules/a.loader` };
  t.deepEqual(open(save(roundabout, npm), npm), roundabout);
  for (const projectDir of [npm, pnpm, scratch(t)])
    t.is(snapshotOf(config(projectDir), { projectDir }), "{\n  context: '<package a.loader>/src',\n}\n");
});

test('a linked package goes by its name', (t) => {
  const root = new Project(scratch(t)).write({
    'shop/package.json': '{ "devDependencies": { "ui": "file:../ui" } }',
    'shop/node_modules/.keep': '',
    'ui/package.json': '{ "name": "ui" }',
  });
  symlinkSync(root.path('ui'), root.path('shop/node_modules/ui'), 'junction');
  t.deepEqual(specIn(save({ context: root.path('ui/src') }, root.path('shop'))), { context: '<package ui>/src' });
});
