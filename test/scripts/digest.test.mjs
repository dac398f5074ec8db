// The build is skipped while this digest stays the same.
import { renameSync, rmSync, symlinkSync } from 'node:fs';
import test from 'ava';
import { digestOf } from '../../scripts/digest.mjs';
import { Project, scratch } from '../support/project.mjs';

const FILES = { 'src/a.ts': 'a', 'src/deep/b.ts': 'b' };

function isSameAfter(t, change) {
  const app = new Project(scratch(t)).write(FILES);
  const before = digestOf(app.dir, ['src']);
  change(app);
  return digestOf(app.dir, ['src']) === before;
}

test('a file that is edited, added, renamed or deleted changes the digest', (t) => {
  for (const change of [
    (app) => app.write({ 'src/deep/b.ts': 'c' }),
    (app) => app.write({ 'src/c.ts': '' }),
    (app) => renameSync(app.path('src/a.ts'), app.path('src/b.ts')),
    (app) => rmSync(app.path('src/deep/b.ts')),
  ])
    t.false(isSameAfter(t, change), String(change));
});

test("a save of the same text does not, nor does an editor's lock, which is a link to nothing", (t) => {
  t.true(isSameAfter(t, (app) => app.write(FILES)));
  t.true(isSameAfter(t, (app) => symlinkSync('someone@somewhere', app.path('src/.#a.ts'))));
});
