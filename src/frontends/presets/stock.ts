import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import type { RuleSetRule } from 'webpack';
import { readLines } from '../../core/lines';
import { isPlain, own, SpecError, toList } from '../../core/values';
import { CONFIG, specForOption } from '../../webpack/options';
import { isInstalled, notInstalled } from '../../webpack/project';
import * as blocks from '../blocks';
import type { Definition, Paths } from './calls';

function forFiles(
  extensions: readonly string[],
  include: Paths[string] | undefined,
  list: blocks.Block[],
): blocks.Block {
  const names = extensions.map((extension) => extension.replace(/^\./, '').replace(/\W/g, '\\$&'));
  const test = new RegExp(names.length > 1 ? `\\.(${names.join('|')})$` : `\\.${names[0]}$`);
  const match: RuleSetRule = { test, ...(include && { include }) };
  return blocks.enclose(list, { match });
}

function hasBabelConfig(dir: string): boolean {
  const files = readdirSync(dir);
  return (
    files.some((name) => /^(\.babelrc|babel\.config\.)/.test(name)) ||
    /"babel"\s*:\s*\{/.test(readLines(join(dir, 'package.json')).join(''))
  );
}

/** Babel as the project has set it up. Where it has not, `jsx` at least makes JSX compile. */
function babelIn(jsx: boolean): blocks.Block {
  return blocks.blockOf((run, context) => {
    const cwd = run.project.dir;
    const presets = jsx && !hasBabelConfig(cwd) ? ['@babel/preset-react'] : undefined;
    if (presets && !isInstalled(presets[0]!, run.homes)) throw notInstalled(presets);
    blocks.applyBlocks([blocks.babel({ cwd, ...(presets && { presets }) })], context, run);
  });
}

const json: blocks.Block = (context, util) => util.addLoader({ ...context.match, type: 'json' });

export const formats: Definition = (paths) => ({
  babel: (format = 'js') =>
    blocks.group([
      forFiles(['js', 'jsx', ...(/^jsx?$/.test(format) ? [] : [format])], paths.babel, [babelIn(format === 'jsx')]),
      blocks.customConfig(format === 'js' ? {} : { resolve: { extensions: [`.${format}`] } }),
    ]),
  css: (format = 'css') => forFiles([format], paths.css, [blocks.css()]),
  json: (format = 'json') => forFiles([format], paths.json, [json]),
  png: (format = 'png') => forFiles([format], paths.png, [blocks.url({ limit: 100_000 })]),
  jpg: (format?: string) => forFiles(format ? [format] : ['jpg', 'jpeg'], paths.jpg, [blocks.file()]),
});

/** With modules, or an entry of that name, the other entries depend on it. Otherwise it holds what they share. */
function commonsChunk(name: string, modules: readonly string[]): blocks.Block {
  const post = blocks.blockOf((run) => {
    const { draft } = run.reducer;
    const entry = draft.peek('entry').read() ?? './src';
    if (modules.length === 0 && own(entry, name) === undefined) {
      const group = { name, chunks: 'all', minChunks: 2, enforce: true };
      return blocks.mergeSnippet(run, { optimization: { splitChunks: { cacheGroups: { [name]: group } } } });
    }
    if (!isPlain(entry) && typeof entry !== 'function') {
      blocks.log(run, { entry: draft.has('entry') ? { $nest: 'main' } : { $set: { main: entry } } });
    }
    const others = Object.keys(draft.peek('entry').read()!).filter((each) => each !== name);
    const entries = { ...Object.fromEntries(others.map((each) => [each, { dependOn: name }])), [name]: modules };
    blocks.log(run, specForOption(CONFIG, draft, ['entry'], entries, 'add'));
  });
  return Object.assign(
    blocks.blockOf(() => {}),
    { post },
  );
}

/** One plugin lints the files of all calls, or each problem would be told once for each call. */
function linting(extensions: readonly string[], files: Paths[string] | undefined): blocks.Block {
  const post = blocks.blockOf((run, context) => {
    if (context.linted)
      blocks.applyBlocks([blocks.eslint({ files, extensions: [...new Set(context.linted)] })], context, run);
    delete context.linted;
  });
  return Object.assign(
    blocks.blockOf((_, context) => (context.linted = [...(context.linted ?? []), ...extensions])),
    { post },
  );
}

export const actions: Definition = (paths) => ({
  setEnvironment(name?: string) {
    if (!name) throw new SpecError('setEnvironment needs a name: setEnvironment(production)');
    return name === 'development' || name === 'production'
      ? blocks.setMode(name)
      : blocks.optimization({ nodeEnv: name });
  },
  minify: () => blocks.uglify(),
  enableHMR: () => blocks.devServer({ host: process.env.HOST, port: process.env.PORT }),
  lint: (format?: string) => linting(format ? [format.replace(/^\./, '')] : ['js', 'jsx'], paths.lint ?? paths.babel),
  extractCSS: (name = '[name]') =>
    forFiles(['css'], paths.css, [blocks.css(), blocks.extractText(`${name}.[contenthash].css`)]),
  generateCommonsChunk: (name = 'commons', modules: string | string[] = []) => commonsChunk(name, toList(modules)),
});

/** A library that stays outside the bundle, under its name for each kind of module system. */
function external(request: string, variable: string): object {
  const names = (kinds: string, name: string): string[][] => kinds.split(' ').map((kind) => [kind, name]);
  return Object.fromEntries([
    ...names('root var window self global this', variable),
    ...names('amd commonjs commonjs2 module', request),
  ]);
}

function quoted(argument: string | readonly string[]): string {
  return typeof argument === 'string' ? `"${argument}"` : `[${argument.map(quoted).join(', ')}]`;
}

export const presets: Definition = () => ({
  setupReact: () => ({
    formats: ['babel(jsx)'],
    common: {
      dist: { externals: { react: external('react', 'React'), 'react-dom': external('react-dom', 'ReactDOM') } },
    },
    env: { start: { actions: ['setEnvironment(development)', 'enableHMR'] } },
  }),
  separateCSS(target?: string, name = 'styles') {
    if (!target) throw new SpecError('separateCSS needs a target: separateCSS(dist, styles)');
    return { formats: ['css'], env: { [target]: { actions: [`extractCSS(${quoted(name)})`] } } };
  },
  extractEntry(target?: string, name?: string, modules?: string | string[]) {
    if (!target || !name || !modules)
      throw new SpecError('extractEntry needs a target, a name and modules: extractEntry(dist, vendors, [react])');
    return { env: { [target]: { actions: [`generateCommonsChunk(${quoted(name)}, ${quoted(modules)})`] } } };
  },
});
