import test from 'ava';
import ts from 'typescript';
import dsl from 'webpkr/dsl';
import { project, require, text } from '../support/project.mjs';

test("each block has help on hover, as an import and as a global, and an option's is webpack's", (t) => {
  const names = Object.keys(dsl);
  // Node's types and the DOM's declare these globals too.
  const globals = names.filter((name) => !['external', 'name', 'open', 'performance'].includes(name));
  const app = project(t, {
    'imports.ts': `import { ${names} } from 'webpkr/dsl';\n${names.join(';\n')};`,
    'globals.ts': `import 'webpkr/globals';\n${globals.join(';\n')};`,
  });
  const service = ts.createLanguageService({
    ...ts.sys,
    useCaseSensitiveFileNames: () => true,
    getCompilationSettings: () => ({ module: ts.ModuleKind.Node16, lib: ['lib.es2022.d.ts'], types: [] }),
    getScriptFileNames: () => [app.path('imports.ts'), app.path('globals.ts')],
    getScriptVersion: () => '1',
    getScriptSnapshot: (file) => ts.ScriptSnapshot.fromString(ts.sys.readFile(file) ?? ''),
    getDefaultLibFileName: ts.getDefaultLibFilePath,
  });
  const { description } = require('webpack/schemas/WebpackOptions.json').definitions.Bail;
  for (const [file, all] of [
    ['imports.ts', names],
    ['globals.ts', globals],
  ]) {
    const code = app.read(file);
    const helpFor = (name) =>
      ts.displayPartsToString(
        service.getQuickInfoAtPosition(app.path(file), code.indexOf(`\n${name};`) + 1).documentation,
      );
    t.deepEqual(
      all.filter((name) => !/\w+ \w+/.test(helpFor(name))),
      [],
      file,
    );
    t.is(helpFor('bail'), `\`bail\`: ${description}`);
  }
});

test("with webpkr/eslint, ESLint knows a script's globals, and still finds a misspelt one", async (t) => {
  const app = project(t, {
    'eslint.config.mjs': text`
      import { globals } from 'webpkr/eslint'
      export default [{ files: ['webpkr/**'], languageOptions: { globals }, rules: { 'no-undef': 'error' } }]`,
    'webpkr/index.js': text`
      module$(() => rule({ include: [projectDir, buildDir, srcDirs.js] }))
      when(cliArgs().lean || ext.lean || framework.dev || current().env, () => disable('a'))
      entyr('./a.js')`,
  });
  const { stdout } = await app.node(['node_modules/eslint/bin/eslint.js', '--format', 'json', 'webpkr']);
  t.deepEqual(
    JSON.parse(stdout)[0].messages.map(({ message }) => message),
    ["'entyr' is not defined."],
  );
});
