import { copy, equal, nest, SpecError, type Fields } from '../../../core/values';
import { show } from '../../../core/wording';
import { loadPluginClass, resolvePaths, SELECTABLE } from '../../../webpack/options';
import {
  allRules,
  conditionsOf,
  isLoader,
  loadersOf,
  sameCondition,
  unfoldUse,
  type FoundRule,
} from '../../../webpack/rules';
import { addPlugin, blockOf, checkedOptions, translate, type Options } from '../feature';
import { named } from '../origins';
import type { Context, Run } from '../protocol';
import { log } from '../steps';

function cssRulesFor({ reducer, project }: Run, { match }: Context): FoundRule[] {
  const all = allRules(reducer.draft.peek('module').read(), ['module']);
  const rules = all.filter(({ rule }) => loadersOf(rule).some(({ loader }) => isLoader(loader, 'css-loader')));
  const wanted = resolvePaths(SELECTABLE.rule, copy(match ?? { test: /\.css$/ }), project.dir) as Fields;
  const conditions = conditionsOf(wanted);
  const same = rules.filter(({ rule }) => conditions.every((name) => sameCondition(rule[name], wanted[name])));
  return same.length > 0 || match ? same : rules;
}

function extractFrom(run: Run, { rule, path }: FoundRule, extractor: string): void {
  const draft = path.reduce((place, key) => place.peek(key), run.reducer.draft);
  for (const spec of unfoldUse(draft)) log(run, nest(path, spec));
  const loaders = loadersOf(rule);
  if (loaders.some(({ loader }) => isLoader(loader, extractor))) return;
  const style = loaders.find(({ loader }) => isLoader(loader, 'style-loader') || isLoader(loader, 'vue-style-loader'));
  log(run, nest([...path, 'use'], { $splice: [[style?.index ?? 0, style ? 1 : 0, { loader: extractor }]] }));
}

/** Writes the CSS of the `match()` around it, or of `css()`, to files of its own, with mini-css-extract-plugin. */
export const extractText = named('extractText', (given: string | Options = 'css/[name].[contenthash:8].css') => {
  const options =
    typeof given === 'string'
      ? { filename: given }
      : translate(checkedOptions('extractText', given), { allChunks: () => ({}) });
  const post = blockOf((run, context) => {
    const rules = cssRulesFor(run, context);
    if (rules.length === 0) {
      throw new SpecError('extractText() finds no rule with css-loader to extract from.', {
        hint: 'Put css() beside it, in the same match().',
      });
    }
    const plugin = loadPluginClass('mini-css-extract-plugin', run.homes);
    for (const rule of rules) extractFrom(run, rule, (plugin as unknown as { loader: string }).loader);
    if (context.extractText === undefined) addPlugin(run, plugin, [(context.extractText = options)]);
    else if (!equal(context.extractText, options)) {
      throw new SpecError(`extractText() has ${show(options)} here, and ${show(context.extractText)} elsewhere.`, {
        hint: 'One plugin writes all the CSS of a build, so give every extractText() the same name. [name] tells chunks apart.',
      });
    }
  });
  return Object.assign(
    blockOf(() => {}),
    { post },
  );
});
