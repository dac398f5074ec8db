import { createRequire } from 'node:module';
import js from '@eslint/js';
import globals from 'globals';
import tseslint from 'typescript-eslint';

/** The folders of src/ that each one may import. Nothing imports upwards. */
const MAY_IMPORT = {
  engine: [],
  webpack: ['engine'],
  merge: ['engine', 'webpack'],
  blocks: ['engine', 'webpack', 'merge'],
  presets: ['engine', 'webpack', 'blocks'],
  dsl: ['engine', 'webpack', 'blocks'],
  inspect: ['engine', 'webpack'],
  report: ['engine', 'inspect'],
  cli: ['engine', 'webpack', 'inspect', 'report', 'dsl', 'merge'],
  public: ['engine', 'inspect', 'cli', 'dsl', 'merge', 'blocks', 'presets'],
};

/** Code that the report's page bundles for the browser, and which therefore names the very files that it needs. */
const IN_BROWSER = /^report\/(page\/|data)/;

const source = new URL('src/', import.meta.url).href;

const importDirection = {
  create(context) {
    const file = new URL(`file:///${context.filename.replaceAll('\\', '/').replace(/^\//, '')}`).href;
    const [folder] = file.slice(source.length).split('/');
    function check(node) {
      const request = node?.value;
      if (typeof request !== 'string') return;
      const report = (message) => context.report({ node, message });
      if (folder === 'engine' && /^webpack/.test(request)) report('The engine knows nothing of webpack.');
      if (!request.startsWith('.')) return;
      const [target, ...inside] = new URL(request, file).href.slice(source.length).split('/').filter(Boolean);
      if (target === folder) return;
      if (!MAY_IMPORT[folder].includes(target)) return report(`${folder} may not import ${target}.`);
      const isIndex = ['', 'portable'].includes(inside.join('/')) || folder === 'public';
      if (!isIndex && !IN_BROWSER.test(file.slice(source.length))) report(`Import ${target} through its index.`);
    }
    return {
      'ImportDeclaration, ExportNamedDeclaration, ExportAllDeclaration, ImportExpression': (node) => check(node.source),
      'CallExpression[callee.name="require"]': (node) => check(node.arguments[0]),
    };
  },
};

const vocabulary = createRequire(import.meta.url)('./dist/public/dsl.js');
const scriptNames = [...Object.keys(vocabulary), 'projectDir', 'buildDir', 'srcDirs', 'ext', 'cliArgs'];

export default tseslint.config(
  { ignores: ['dist', '**/build'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ['**/*.js'], languageOptions: { sourceType: 'commonjs' } },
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
    plugins: { webpkr: { rules: { 'import-direction': importDirection } } },
    rules: {
      'webpkr/import-direction': 'error',
      '@typescript-eslint/explicit-module-boundary-types': 'error',
    },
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
  { files: ['test/browser/**'], languageOptions: { globals: globals.browser } },
);
