// Runs the examples of each page, from top to bottom, in one project.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import test from 'ava';
import { examplesIn } from '../support/markdown.mjs';
import { project, root } from '../support/project.mjs';

const pages = [
  'README.md',
  ...readdirSync(join(root, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

const PROGRAMS = {
  'npx webpkr': ['node_modules/webpkr/dist/public/webpkr.js'],
  'npx tsc': ['node_modules/typescript/bin/tsc'],
  node: [],
};

/** These have tests of their own. */
const TESTED_ELSEWHERE = ['docs/recipes.md', 'docs/more-frameworks.md'];

/** What cannot run inside a test: .ci/run runs the first two, and test/package installs the tarball. */
const RUN_ELSEWHERE =
  /^(npm ci && npm (start|test)|npm install --save-dev webpack webpack-cli (git\+<.*>|\.\/webpkr-[\d.]+\.tgz))( +#.*)?$/;

async function hasNoFinding(t, app, flags) {
  t.is(
    (await app.webpkr(['check', ...flags])).all.replace(/^(── .*|No problems found\.|With --build, .*|)\n/gm, ''),
    '',
  );
}

/** Each `$` line is run, and prints the lines below it. `…` stands for anything within a line. */
async function runSession(t, app, session) {
  for (const [, command, printed] of session.matchAll(/^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm)) {
    const program = Object.keys(PROGRAMS).find((name) => command.startsWith(name));
    const args =
      command
        .slice(program.length)
        .match(/(?:'[^']*'|\S)+/g)
        ?.map((word) => word.replaceAll("'", '')) ?? [];
    const { all } = await app.node([...PROGRAMS[program], ...args]);
    if (program === 'npx webpkr' && !/^(check|diff|why|bisect)$/.test(args[0]))
      await hasNoFinding(
        t,
        app,
        args.slice(1).filter((word, index, words) => /^-/.test(word) || /^-/.test(words[index - 1])),
      );
    if (!printed.includes('…')) t.is(all, printed, command);
    else t.regex(all, new RegExp(`^${printed.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&').replaceAll('…', '.*')}$`), command);
  }
}

/** A script, then `// gives`, then its config. */
async function runScript(t, app, example) {
  const [script, expected] = example.split('// gives\n');
  const check = `require('node:assert').deepStrictEqual(require('webpkr')('./example')(), ${expected})`;
  t.is((await app.write({ 'example.js': script, 'check.js': check }).node(['check.js'])).all, '');
  await hasNoFinding(t, app.write({ 'example.config.js': "module.exports = require('webpkr')('./example')" }), [
    '-c',
    'example.config.js',
  ]);
}

/** The app's own files, which the examples name but do not show. They are empty. */
function appFilesOf(examples) {
  const named = examples.flatMap(({ code }) => [...code.matchAll(/(?:'\.\/|which )([\w/-]+\.(?:js|s?css))\b/g)]);
  const names = named.map(([, name]) => name).filter((name) => !examples.some(({ file }) => file === name));
  return Object.fromEntries(['src/index.js', ...names].map((name) => [name, '']));
}

for (const page of pages.filter((each) => !TESTED_ELSEWHERE.includes(each) && examplesIn(each).length > 0)) {
  test(`the examples of ${page} work`, async (t) => {
    const examples = examplesIn(page);
    const app = project(t, appFilesOf(examples));
    for (const { language, code, file } of examples) {
      if (file) app.write({ [file]: code });
      else if (language === 'console') await runSession(t, app, code);
      else if (language === 'sh') for (const line of code.trim().split('\n')) t.regex(line, RUN_ELSEWHERE);
      else if (code.includes('// gives\n')) await runScript(t, app, code);
      else t.fail(`Nothing runs this example:\n${code}`);
    }
    // The README's hook is run with Next itself.
    t.falsy(examples.findLast(({ file }) => file !== 'next.config.js').file, 'No command runs the last file.');
  });
}

test('links lead to pages and headings that exist, and the README lists every page', (t) => {
  const read = (page) => readFileSync(join(root, page), 'utf8');
  for (const page of pages) {
    for (const [, target, anchor] of read(page).matchAll(/\]\((?!https:)([^)#]+)(?:#([^)]+))?\)/g)) {
      const file = join(dirname(page), target);
      t.true(existsSync(join(root, file)), `${page}: ${target}`);
      if (anchor) t.regex(read(file), new RegExp(`^#+ ${anchor.replaceAll('-', ' ')}$`, 'im'), `${page}: ${anchor}`);
    }
    t.true(page === 'README.md' || read('README.md').includes(`(${page})`), page);
  }
});
