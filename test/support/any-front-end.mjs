// Configs from each front end, made of pieces that fast-check draws.
import fc from 'fast-check';
import webpack from 'webpack';
import { hook, WebpkrError } from 'webpkr';
import * as blocks from 'webpkr/blocks';
import { block } from 'webpkr/dsl';
import { merge, mergeWithRules, smart, strategy } from 'webpkr/merge';
import { evaluate } from 'webpkr/presets';
import { configOf } from './script.mjs';

const optional = true;
const MARK = Symbol('mark');
const commands = { $without: (unwanted, list = []) => list.filter((item) => item !== unwanted) };
const named = block('named', (word) => resolve(() => extensions(`.${word}`)));

const STATEMENTS = [
  (word) => entry(word, `./${word}.js`),
  (word) => entry(word, () => runtime('r')),
  (word) => output(() => filename(`${word}.js`)),
  (word) => resolve(() => alias(word, `./${word}`)),
  (word) => prepend(() => resolve(() => alias(`${word}$`, word))),
  (word) => resolve(() => alias('$set', word)),
  (word) => prepend(() => resolve(() => extensions(`.${word}`))),
  (word) => replace(() => resolve(() => extensions(`.${word}`))),
  (word) => module$({ rules: [{ test: new RegExp(`\\.${word}$`), loader: `${word}-loader` }] }),
  (word) =>
    module$(() =>
      rule(() => {
        test(new RegExp(`\\.${word}$`));
        use('b-loader');
        use(`${word}-loader`, { word });
        spec((made) => void (made.sideEffects = true));
      }),
    ),
  (word) => edit({ loader: `${word}-loader`, optional }, () => options({ edited: word })),
  (word) => edit({ rule: (each) => each.use !== undefined, optional }, () => exclude(new RegExp(word))),
  (word) => edit({ rule: `x.${word}`, optional }, () => spec((found) => ({ type: word, ...found }))),
  (word) => before({ loader: `${word}-loader`, optional }, () => use('first-loader')),
  (word) => swap({ loader: `${word}-loader`, optional }, () => use('c-loader')),
  (word) => remove({ rule: `x.${word}`, optional }),
  (word) => move({ rule: `x.${word}`, optional }, { before: { rule: 'x.a' } }),
  (word) => define(word, 1),
  (word) => plugin(webpack.BannerPlugin, { banner: word }),
  (word) => plugin(new webpack.ProvidePlugin({ [word]: word })),
  (word) => edit({ plugin: webpack.ProvidePlugin, optional }, () => options({ more: word })),
  (word) => spec({ resolve: { extensions: { $without: `.${word}` } } }),
  (word) => spec({ resolve: { extensions: { $splice: [[1, 1, word]], $push: [word] } } }),
  (word) => spec({ loader: { [word]: { $set: undefined }, $toggle: ['on'] } }),
  (word) => spec({ loader: { $unset: [word], $merge: { [word]: [word] } } }),
  () => spec((config) => void config.module?.rules?.reverse()),
  (word) => spec((config) => ({ name: word, ...config, output: undefined })),
  (word) => doFirst(() => devtool(word)),
  (word) => doLast(() => named(word)),
  () => disable('named'),
  (word) => production(() => name(word)),
];

const words = fc.constantFrom('a', 'b', 'c');
const listOf = (makers) =>
  fc.array(fc.tuple(fc.constantFrom(...makers), words), { minLength: 1, maxLength: 12, size: 'max' });
const made = (pieces) => pieces.map(([make, word]) => make(word));

const FRAGMENTS = [
  (word) => ({ entry: { [word]: [`./${word}.js`] } }),
  (word) => ({ devtool: word, output: { filename: word } }),
  (word) => ({ resolve: { alias: { [word]: word, $push: word }, extensions: [`.${word}`] } }),
  (word) => ({ module: { rules: [{ test: /\.a$/, use: [{ loader: `${word}-loader`, options: { word } }] }] } }),
  (word) => ({ module: { rules: [{ test: /\.a$/, loader: `${word}-loader` }] } }),
  (word) => ({ plugins: [new webpack.ProvidePlugin({ [word]: word })] }),
  (word) => merge({ externals: [word] }, { externals: ['d'] }),
];

const MERGES = [
  merge,
  smart,
  strategy({ 'resolve.extensions': 'prepend', plugins: 'replace' }),
  mergeWithRules({ module: { rules: { test: 'match', use: 'prepend' } } }),
];

const BLOCKS = [
  (word) => blocks.entryPoint({ [word]: `./${word}.js` }),
  (word) => blocks.setOutput({ filename: word }),
  (word) => blocks.resolve({ extensions: [`.${word}`] }),
  (word) => blocks.match(`*.${word}`, [blocks.css()]),
  (word) => blocks.match(`*.${word}`, [blocks.postcss()]),
  (word) => blocks.defineConstants({ [word]: word }),
  (word) => blocks.customConfig({ externals: [word] }),
  (word) => blocks.addPlugins([new webpack.ProvidePlugin({ [word]: word })]),
  (word) => () => (config) => ({ ...config, name: word }),
  (word) => (_, util) => util.addLoader({ test: new RegExp(word), use: [`${word}-loader`] }),
];

const PRESETS = [
  (word) => ({ formats: [{ a: 'png', b: 'jpg', c: 'json' }[word]] }),
  (word) => ({ presets: [`extractEntry(site, ${word}, [react])`] }),
  () => ({ presets: ['setupReact'] }),
  () => ({ actions: ['minify'] }),
  (word) => ({ common: { site: { entry: { [word]: `./${word}` }, output: { filename: word } } } }),
  (word) => ({ env: { site: { entry: { app: `./${word}` }, resolve: { extensions: [`.${word}`] } } } }),
];

const settings = { commands, validate: false };

/** For each front end, an arbitrary of functions that make a config. With `symbols`, some keys are symbols. */
export function frontEnds({ symbols = false } = {}) {
  const withSymbol = (word) => spec({ loader: { [MARK]: { $set: word } } });
  const statements = listOf(symbols ? [...STATEMENTS, withSymbol] : STATEMENTS);
  const fragments = listOf(FRAGMENTS);
  const of = (arbitraries, make) => fc.tuple(...arbitraries).map((drawn) => () => make(...drawn));
  return {
    scripts: of([statements], (pieces) =>
      configOf(() => void made(pieces), { ...settings, projectDir: process.cwd() }),
    ),
    hooks: of([fragments, statements], (base, pieces) => hook(() => void made(pieces), settings)(merge(made(base)))),
    merge: of([fc.constantFrom(...MERGES), fragments], (join, pieces) => join(made(pieces))),
    blocks: of([listOf(BLOCKS)], (pieces) => blocks.createConfig(made(pieces))),
    presets: of([listOf(PRESETS), fragments], (pieces, more) => {
      const webpackrc = Object.assign({ env: { site: { entry: { app: './src' } } } }, ...made(pieces));
      return evaluate({ webpackrc, target: 'site' }, ...made(more));
    }),
  };
}

/** A property of the configs that can be made. fast-check fails if it has to skip nearly all. */
export function forAnyConfig(makers, holds) {
  return fc.property(makers, (make) => {
    let config;
    try {
      config = make();
    } catch (thrown) {
      if (!(thrown instanceof WebpkrError)) throw thrown;
    }
    fc.pre(config !== undefined);
    holds(config);
  });
}
