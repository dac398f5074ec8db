import { resolve } from 'node:path';
import type { RuleSetRule } from 'webpack';
import { SpecError, toList } from '../../../core/values';
import { isInstalled, notInstalled } from '../../../webpack/project';
import { conditionsOf, matches } from '../../../webpack/rules';
import { addPlugin, blockOf, checkedOptions, translate, type Options, type Successors } from '../feature';
import { globOf } from '../match';
import { named } from '../origins';

const SUCCESSORS: Successors = { configFile: 'overrideConfigFile', rules: 'overrideConfig.rules' };

const EXTENSIONS = ['js', 'jsx', 'mjs', 'cjs', 'ts', 'tsx', 'mts', 'cts', 'vue', 'svelte', 'json'];

/** The plugin chooses its files by extension and glob, where the loader had a rule's conditions. */
function filesOf(match: RuleSetRule, dir: string): Options {
  const extensions = match.test
    ? EXTENSIONS.filter((extension) => matches(match.test, `/file.${extension}`))
    : ['js', 'jsx'];
  const files = toList<unknown>(match.include ?? []);
  const excluded = toList<unknown>(match.exclude ?? []).filter((each) => String(each) !== '/node_modules/');
  const globs = excluded.map((each) =>
    typeof each === 'string'
      ? resolve(dir, each)
      : globOf(each)?.replace(/^\*+\/?/, (stars) => (stars.endsWith('/') ? '**/' : '**/*')),
  );
  const others = conditionsOf({ ...match, test: undefined, include: undefined, exclude: undefined });
  if (
    extensions.length === 0 ||
    others.length > 0 ||
    !files.every((each) => typeof each === 'string') ||
    !globs.every(Boolean)
  ) {
    throw new SpecError('eslint() cannot turn the conditions of this match() into options of eslint-webpack-plugin.', {
      hint: 'Call it outside match(), with the options extensions, files and exclude.',
    });
  }
  const exclude = ['**/node_modules/**', ...globs.flatMap((glob) => [glob, `${glob}/**`])];
  return { extensions, exclude, ...(files.length > 0 && { files: files.map((each) => resolve(dir, each)) }) };
}

/** Lints the bundled files with eslint-webpack-plugin. */
export const eslint = named('eslint', (given?: Options) => {
  const options = translate(checkedOptions('eslint', given), SUCCESSORS);
  return blockOf((run, { match }) => {
    const missing = ['eslint-webpack-plugin', ...(options.eslintPath ? [] : ['eslint'])].filter(
      (name) => !isInstalled(name, run.homes),
    );
    if (missing.length > 0) throw notInstalled(missing);
    addPlugin(run, 'eslint-webpack-plugin', [
      { ...(match ? filesOf(match, run.project.dir) : { extensions: ['js', 'jsx'] }), ...options },
    ]);
  });
});
