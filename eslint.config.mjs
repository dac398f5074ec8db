import { readFileSync } from 'node:fs';
import js from '@eslint/js';
import globals from 'globals';
import tseslint from 'typescript-eslint';

/** The globals of a script, as its types declare them. */
const scriptNames = ['src/frontends/dsl/generated/globals.ts', 'src/public/globals.ts'].flatMap((file) =>
  readFileSync(new URL(file, import.meta.url), 'utf8').match(/(?<=^ +(?:const|var|function|interface) )[\w$]+/gm),
);

export default tseslint.config(
  { ignores: ['dist', '**/build'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ['**/*.js', '**/*.cjs'], languageOptions: { sourceType: 'commonjs' } },
  {
    files: ['**/*.ts'],
    extends: [tseslint.configs.recommended],
    rules: {
      // What only some runs need is required where it is used.
      '@typescript-eslint/no-require-imports': 'off',
      '@typescript-eslint/no-namespace': ['error', { allowDeclarations: true }],
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  {
    files: ['src/**/*.ts'],
    rules: { '@typescript-eslint/explicit-module-boundary-types': 'error' },
  },
  {
    files: ['examples/*/webpkr/**', 'test/**', 'benchmarks/**'],
    languageOptions: { globals: Object.fromEntries(scriptNames.map((name) => [name, 'readonly'])) },
    rules: { 'no-redeclare': ['error', { builtinGlobals: false }] },
  },
  {
    files: ['examples/*/src/**'],
    languageOptions: { sourceType: 'module', globals: { ...globals.browser, GREETING: 'readonly' } },
  },
  { files: ['test/**/*.browser.test.mjs'], languageOptions: { globals: globals.browser } },
);
