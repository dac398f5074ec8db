// Evaluates a split script, in each language, under a test runner or another runtime.
import { rmSync } from 'node:fs';
import { LANGUAGES } from './languages.mjs';
import { run } from './project.mjs';
import { installed, locked } from './tarball.mjs';

const ENVIRONMENTS = ['development', 'production', 'development'];
export const EXPECTED = ENVIRONMENTS.map((env) => ['base', env]);

const folderOf = (index) => `case${index}`;
const languages = Object.entries(LANGUAGES);

/** One folder for each language, and one whose script is a closure in a config file. */
const FILES = {
  ...Object.fromEntries(
    languages.flatMap(([, { files }], index) =>
      Object.entries(files).map(([name, text]) => [`${folderOf(index)}/${name}`, text]),
    ),
  ),
  'closure/part.js': "entry('base'); production(() => entry('production')); development(() => entry(current().env))",
  'closure/webpack.config.js': "module.exports = (env) => require('webpkr')(() => { require('./part') }, { env })()",
};

/** Code that writes what each script gives in three evaluations, or the message of its error. */
export const PROBE = `
  const thrice = (evaluate) => {
    try { return ${JSON.stringify(ENVIRONMENTS)}.map((env) => evaluate(env).entry) } catch (error) { return error.message }
  };
  const results = ${JSON.stringify(languages.map((_, index) => folderOf(index)))}.map((projectDir) =>
    thrice((env) => webpkr({ env, projectDir })()));
  require('node:fs').writeFileSync('results.json', JSON.stringify([...results, thrice(require('./closure/webpack.config.js'))]));`;

export async function underRunner(t, packages, files, commands) {
  const app = (await installed(t, [...packages, locked('tsx')], { folder: 'app', withPeers: true })).write({
    ...FILES,
    ...files,
  });
  const closures = [];
  for (const [program, ...args] of commands) {
    rmSync(app.path('results.json'), { force: true });
    const { status, all } = await run(app.path('node_modules', program), args, {
      cwd: app.dir,
      env: { DO_NOT_TRACK: '1' },
    });
    t.is(status, 0, all);
    const results = JSON.parse(app.read('results.json'));
    languages.forEach(([name], index) => t.deepEqual(results[index], EXPECTED, `${name}, ${args}`));
    closures.push(results.at(-1));
  }
  return { app, closures };
}
