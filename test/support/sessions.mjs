// Runs the commands that the docs show.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './project.mjs';

export const pages = [
  'README.md',
  ...readdirSync(join(root, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

const PROGRAMS = {
  'npx webpkr': (app, args) => app.webpkr(args),
  'npx tsc': (app, args) => app.node(['node_modules/typescript/bin/tsc', ...args]),
  'npx eslint': (app, args) => app.node(['node_modules/eslint/bin/eslint.js', ...args]),
  node: (app, args) => app.node(args),
};

/** Only the tests called `*.browser.test.mjs` may need a browser. */
export const needsBrowser = (session) => /^\$ .* --run\b/m.test(session);

export async function hasNoFinding(t, app, flags) {
  t.is((await app.webpkr(['check', ...flags])).all.replace(/^(── .*|No problems found\.|Add --build .*|)\n/gm, ''), '');
}

/** Each `$` line is run, and prints the lines below it. `…` stands for anything within a line. */
export async function runSession(t, app, session) {
  for (const [, command, printed] of session.matchAll(/^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm)) {
    const program = Object.keys(PROGRAMS).find((name) => command.startsWith(name));
    const args =
      command
        .slice(program.length)
        .match(/(?:'[^']*'|\S)+/g)
        ?.map((word) => word.replaceAll("'", '')) ?? [];
    const { all } = await PROGRAMS[program](app, args);
    if (program === 'npx webpkr' && !/^(check|diff|why|bisect|snapshot)$/.test(args[0]))
      await hasNoFinding(
        t,
        app,
        args.slice(1).filter((word, index, words) => /^-/.test(word) || /^-/.test(words[index - 1])),
      );
    if (!printed.includes('…')) t.is(all, printed, command);
    else t.regex(all, new RegExp(`^${printed.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&').replaceAll('…', '.*')}$`), command);
  }
}
