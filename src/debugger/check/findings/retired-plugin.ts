import { debuggerHooks, resultOf } from '../../../core/engine';
import { specBetween } from '../../../core/history';
import { sourceOf } from '../../../core/source';
import {
  argumentsOf,
  dig,
  isObject,
  nameOf,
  nest,
  own,
  type Constructor,
  type Fields,
  type Path,
  type Spec,
} from '../../../core/values';
import { loadBundler } from '../../../webpack/project';
import { removal } from '../../imports';
import { NEW_ARGUMENTS, realClasses, RETIRED, stoodIn, type Retired } from '../../upgrade';
import type { Check, Found } from '../finding';
import { newPlugin } from '../new-plugin';
import type { Survey } from '../survey';

function dropping({ config }: Survey, path: Path, { optimization = {} }: Fields): Spec {
  const isMinimizer = path[0] === 'optimization';
  if (isMinimizer && !(dig(config, path.slice(0, -1)) as unknown[]).includes('...')) return nest(path, { $set: '...' });
  // Without a mode, webpack builds for production.
  const isDefault = (key: string): boolean =>
    key === 'minimize' && (isMinimizer || (config.mode ?? 'production') === 'production');
  const added = Object.entries(optimization as Fields).filter(
    ([key]) => !isDefault(key) && dig(config, ['optimization', key]) === undefined,
  );
  const without = resultOf(config, removal(path));
  return specBetween(
    config,
    added.length > 0 ? resultOf(without, { optimization: { $merge: Object.fromEntries(added) } }) : without,
  );
}

function cureFor(
  survey: Survey,
  path: Path,
  args: readonly unknown[],
  { means, sameAs, asksMore, choices }: Retired,
): Partial<Found> {
  if (!means || asksMore?.(args)) return { choices };
  const same = sameAs && newPlugin('webpack', sameAs, loadBundler(survey.project), args);
  return { fix: dropping(survey, path, means), ...(same && { fallback: nest(path, { $set: same }) }) };
}

export const retiredPlugin: Check = {
  id: 'retired-plugin',
  *find(survey) {
    if (survey.isOldWebpack) return;
    const unseen = new Map(stoodIn);
    for (const { plugin, path } of survey.plugins) {
      const name = nameOf(plugin);
      const args = argumentsOf(plugin) ?? (isObject(plugin) ? debuggerHooks.argumentsOf?.(plugin) : undefined) ?? [];
      const converted = Object.hasOwn(NEW_ARGUMENTS, name) && NEW_ARGUMENTS[name]!.convert(args);
      if (converted && (name !== 'TerserPlugin' || realClasses.has(plugin as object) || own(plugin, 'rawOptions'))) {
        const type = realClasses.get(plugin as object) ?? ((plugin as object).constructor as Constructor);
        const message = `${name} has the arguments of an older version.`;
        yield {
          severity: name === 'BannerPlugin' ? 'warning' : 'error',
          message,
          path,
          fix: nest(path, { $set: { $new: type, options: converted[0] } }),
        };
      }
      const retired = own(RETIRED, name) as Retired | undefined;
      // webpack still has a plugin of one of these names, in another place.
      if (!retired || !(stoodIn.has(name) || retired.package)) continue;
      unseen.delete(name);
      const message = `${name} is ${retired.package && !retired.exported ? 'retired' : 'no part of webpack 5'}. Its successor is ${retired.successor}.`;
      yield {
        severity: stoodIn.has(name) ? 'error' : 'warning',
        message,
        path,
        ...cureFor(survey, path, args, retired),
      };
    }
    for (const [name, site] of unseen) {
      const { package: request, exported, successor, choices } = RETIRED[name]!;
      if (!request || exported) continue;
      yield {
        severity: 'error',
        key: name,
        message: `${request} is retired. Its successor is ${successor}.`,
        path: [],
        source: sourceOf(site),
        choices,
      };
    }
  },
};
