import { copy, type Constructor, type Fields } from '../../core/values';
import { constructPlugins, deferPlugin, forAnyCompiler } from '../../webpack/options';
import { blockOf, checkedOptions } from './feature';
import { named } from './origins';
import type { Block, Context, Run } from './protocol';
import { log, siteOf } from './steps';

// The plugin stays data until the last block has added to it, so that each value keeps its line.
const post = blockOf((run) => run.defers || constructPlugins(run.reducer));

function gather(run: Run, context: Context, plugin: 'DefinePlugin' | 'EnvironmentPlugin', values: Fields): void {
  const type = context.webpack[plugin] as Constructor;
  const bundler = 'rspackVersion' in context.webpack ? 'rspack' : 'webpack';
  log(run, {
    plugins: {
      $gather: deferPlugin(
        plugin === 'DefinePlugin' ? forAnyCompiler(bundler, plugin, type) : type,
        [copy(values)],
        siteOf(run),
      ),
    },
  });
}

/** Replaces names in the bundled code by these values, through one `DefinePlugin`. */
export const defineConstants = named('defineConstants', (constants: Readonly<Fields>): Block => {
  const entries = Object.entries(checkedOptions('defineConstants', constants));
  const code = Object.fromEntries(entries.map(([name, value]) => [name, JSON.stringify(value, null, 2)]));
  return Object.assign(
    blockOf((run, context) => gather(run, context, 'DefinePlugin', code)),
    { post },
  );
});

/** Makes variables of `process.env` available to the bundled code: a list of names, or names with defaults. */
export const setEnv = named('setEnv', (variables: readonly string[] | Readonly<Fields>): Block => {
  const defaults = Array.isArray(variables)
    ? Object.fromEntries(variables.map((name) => [name, undefined]))
    : variables;
  const values = checkedOptions('setEnv', defaults);
  const block = blockOf((run, context) => {
    if (!('NODE_ENV' in values)) return gather(run, context, 'EnvironmentPlugin', values);
    // webpack 5 defines this one itself, and would complain of two values.
    log(run, { optimization: { nodeEnv: { $set: false } } });
    gather(run, context, 'EnvironmentPlugin', { ...values, NODE_ENV: values.NODE_ENV ?? run.env() });
  });
  return Object.assign(block, { post });
});
