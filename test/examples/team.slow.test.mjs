import { cpSync, mkdirSync, symlinkSync } from 'node:fs';
import { basename, join } from 'node:path';
import test from 'ava';
import { project, root } from '../support/project.mjs';

test("the example's app builds on its preset, with one value changed and one block disabled", async (t) => {
  const team = project(t);
  const filter = (file) => !['node_modules', 'dist'].includes(basename(file));
  cpSync(join(root, 'examples/team'), team.dir, { recursive: true, filter });
  mkdirSync(team.path('node_modules/@acme'));
  symlinkSync(team.path('preset'), team.path('node_modules/@acme/preset'), 'junction');
  const inShop = { cwd: team.path('shop') };
  const built = async (args) => Object.values(await team.build(args, { ...inShop, folder: 'shop/dist' })).join('\n');

  const production = await built([]);
  t.regex(
    production,
    /<title>Shop<\/title>.*src="?\/static\/shop\/main\.\w+\.js.*href="?\/static\/shop\/main\.\w+\.css/,
  );
  t.notRegex(production, /Copyright/);
  t.regex(await built(['--mode', 'development']), /style-loader[^]*sourceMappingURL/);
  t.regex((await team.webpkr(['check', '--strict'], inShop)).all, /^No problems found/);

  team.write({ 'shop/webpkr/index.js': team.read('shop/webpkr/index.js').replace(/^disable.*/m, '') });
  t.regex(await built([]), /Copyright Acme/);
  const { status, all } = await team.node(['--test'], { cwd: team.path('preset') });
  t.is(status, 0, all);
  t.regex(all, /pass 2/);
});
