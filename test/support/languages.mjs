// One split script in each language that scripts may have, and what three evaluations of it give.

export const THREE_RUNS = `
const { basename } = require('node:path');
const { logOf } = require('webpkr/log');
const configs = ['development', 'production', 'development'].map((env) => require('webpkr')({ env })());
const linesOf = (config) => logOf(config).filter((each) => !each.skipped).map(({ source }) => basename(source.file) + ':' + source.line);
console.log(JSON.stringify(configs.map((config) => [config.entry, linesOf(config)])));`;

function language(extension, index, part, more = {}) {
  const run = (env, line) => [
    ['base', env],
    [`part.${extension}:3`, `index.${extension}:${line}`],
  ];
  const conditions = "development(() => entry('development'));\nproduction(() => entry('production'));";
  return {
    files: {
      [`webpkr/index.${extension}`]: index.replace('CONDITIONS', `\n${conditions}\n`),
      [`webpkr/part.${extension}`]: part,
      ...more,
    },
    expected: [run('development', 2), run('production', 3), run('development', 2)],
  };
}

const imports = (part) => `import { development, entry, production } from 'webpkr/dsl'; import '${part}';`;
const ES_PART = "import {\n entry } from 'webpkr/dsl';\nentry('base');";
const TS_PART = "import { entry } from 'webpkr/dsl'; interface Unused {\n}\nentry('base' as string);";
const TYPE_MODULE = { 'package.json': '{ "type": "module" }' };

export const LANGUAGES = {
  CommonJS: language('js', "require('./part');CONDITIONS", "\n\nentry('base');"),
  'CommonJS with a closure': language(
    'cjs',
    "require('./part.cjs'); module.exports = () => {CONDITIONS}",
    "\n\nentry('base');",
  ),
  'ES modules': language('mjs', `${imports('./part.mjs')}CONDITIONS`, ES_PART),
  'ES modules with a closure': language(
    'mjs',
    `${imports('./part.mjs')} export default function () {CONDITIONS}`,
    ES_PART,
  ),
  'ES modules by "type"': language('js', "import './part.js';CONDITIONS", "\n\nentry('base');", TYPE_MODULE),
  'ES modules by their syntax': language('js', `${imports('./part.js')}CONDITIONS`, ES_PART),
  TypeScript: language('ts', `${imports('./part.ts')}CONDITIONS`, TS_PART),
  'TypeScript by "type", with a closure': language(
    'ts',
    `${imports('./part.ts')} export default (): void => {CONDITIONS}`,
    TS_PART,
    TYPE_MODULE,
  ),
  'TypeScript in .mts': language('mts', `${imports('./part.mts')}CONDITIONS`, TS_PART),
};
