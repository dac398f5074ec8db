// Trials, edits, kills and second commands, mixed at random points down to single calls of `fs`.
import { existsSync, mkdtempSync, readdirSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import test from 'ava';
import fc from 'fast-check';
import { Project, project, root, text } from '../../support/project.mjs';
import { seeded } from '../../support/script.mjs';
import { BISECT, definingApp } from '../../support/two-sides.mjs';

const NAMES = ['main.js', 'index.html', 'stale.js', 'new/chunk.js', 'other.txt'];
const BEFORE = { 'main.js': 'first', 'index.html': 'first', 'stale.js': 'first', 'other.txt': 'first' };

/** What the command does with files, without the builds. That makes room for many more cases. */
const TRIALS = text`
  const fs = require('fs')
  const { OutputFolder, recover } = require(${JSON.stringify(join(root, 'dist/debugger/bisect'))})
  const folder = process.argv[2]
  recover()
  if (!folder) return
  const output = new OutputFolder(folder)
  output.cleansAll = true
  for (const trial of [1, 2]) {
    fs.mkdirSync(output.staging)
    const files = ['main.js', 'index.html', 'new/chunk.js'].map((name, index) => {
      fs.writeFileSync(output.staging + '/' + index, 'built in trial ' + trial)
      return { path: folder + '/' + name, draft: output.staging + '/' + index }
    })
    try {
      output.place({ files, stale: [folder + '/stale.js'] })
    } catch (thrown) {
      if (thrown.constructor.name !== 'NotPlaced') throw thrown
    }
    output.undo()
  }
  output.close()`;

function runs(calls) {
  const at = fc.noBias(fc.integer({ min: 1, max: calls }));
  const edit = fc.record({ at, action: fc.constantFrom('write', 'replace'), name: fc.constantFrom(...NAMES) });
  const rare = (action) => fc.array(fc.record({ at, action: fc.constant(action) }), { maxLength: 1 });
  const events = fc.tuple(fc.array(edit, { maxLength: 10 }), rare('second'), rare('kill'), rare('kill'));
  return fc.array(
    events.map((lists) => lists.flat()),
    { minLength: 2, maxLength: 3 },
  );
}

/** Runs `command` once for each list of events, and then `last` undisturbed. */
async function holds(t, app, folder, plan, command, last) {
  const output = new Project(folder).write(BEFORE);
  app.write({ '../writes': '' });
  let count = 0;
  for (const planned of plan) {
    const events = planned.map((event) => ({ ...event, bytes: `edit-${count++}` }));
    const MEDDLING = JSON.stringify({ events, folder, log: app.path('../writes'), second: command });
    const preload = `data:text/javascript,if (process.env.MEDDLING) await import(${JSON.stringify(new URL('../../support/meddler.cjs', import.meta.url))})`;
    const { status, stderr } = await app.node(['--import', preload, ...command], { env: { MEDDLING } });
    t.true(status === 'SIGKILL' || !/Error/.test(stderr), stderr);
  }
  await app.node(last);
  const writes = app.read('../writes').split('\n').filter(Boolean);
  const expected = { ...BEFORE, ...Object.fromEntries(writes.map((line) => line.split(' '))) };
  t.deepEqual(output.files(''), expected, JSON.stringify(plan));
  const store = app.path('.webpkr-bisect');
  if (existsSync(store)) t.deepEqual(readdirSync(store), ['kept']);
}

test('the last bytes that the user wrote to each file are there afterwards', async (t) => {
  for (const plan of fc.sample(runs(190), seeded(20))) {
    const app = project(t, { 'trials.js': TRIALS }, { only: [] });
    await holds(t, app, app.path('dist'), plan, ['trials.js', app.path('dist')], ['trials.js']);
  }
});

const hasOtherDisk = existsSync('/dev/shm') && statSync('/dev/shm').dev !== statSync(tmpdir()).dev;

(hasOtherDisk ? test : test.skip)('that holds with the output folder on another disk', async (t) => {
  for (const plan of fc.sample(runs(290), seeded(10))) {
    const app = project(t, { 'trials.js': TRIALS }, { only: [] });
    const folder = mkdtempSync('/dev/shm/webpkr-');
    t.teardown(() => rmSync(folder, { recursive: true }));
    await holds(t, app, folder, plan, ['trials.js', folder], ['trials.js']);
  }
});

test('that holds for the whole command, with real builds', async (t) => {
  const webpkr = 'node_modules/webpkr/dist/public/webpkr.js';
  for (const plan of fc.sample(runs(80), seeded(1))) {
    const app = definingApp(t);
    const command = [webpkr, ...BISECT, '--test', 'node dist/main.js'];
    await holds(t, app, app.path('dist'), plan, command, [webpkr, 'print', 'target']);
  }
});
