import { formatFile } from '../../../core/lines';
import { dig } from '../../../core/values';
import { loaderName, placeOfOptions } from '../../../webpack/rules';
import type { Problem } from '../../imports';
import { andMore, byCause, gistOf, severityOf, shortened, type BuildCheck } from '../build';

const OF_LOADERS = ['ModuleBuildError', 'ModuleError', 'ModuleWarning'];

/** The loader whose file the bundler names first, or else the one that runs first. */
function culpritOf({ module, message }: Problem): string | undefined {
  const start = message.split('\n')[0]!.replaceAll('\\', '/');
  const ending = (loader: string): string => loader.replace(/\?.*/, '').split(/[\\/]/).slice(-3).join('/');
  const isNamed = (loader: string): boolean =>
    start.includes(ending(loader)) || start.includes(formatFile(loader.replace(/\?.*/, '')).replaceAll('\\', '/'));
  return module!.loaders.find(isNamed) ?? module!.loaders.at(-1);
}

export const loaderFailed: BuildCheck = {
  id: 'loader-failed',
  find(survey, build) {
    const failed = build.claim((problem) => {
      const loader = problem.module && OF_LOADERS.includes(problem.name) && culpritOf(problem);
      return loader ? { loader, key: `${loader} ${gistOf(problem)}` } : undefined;
    });
    return byCause(failed).map((group) => {
      const { key, loader, problem } = group[0]!;
      const place = survey.placeOfLoader(problem.module!, loader);
      const options = place && dig(survey.config, placeOfOptions(place)) !== undefined && placeOfOptions(place);
      const more = andMore(new Set(group.map((each) => each.problem.module)).size, 'file');
      const verb = problem.severity === 'error' ? 'fails on' : 'warns of';
      return {
        severity: severityOf(group),
        key,
        message: `${loaderName(loader)} ${verb} ${formatFile(problem.module!.name)}.${more}`,
        path: place ?? [],
        ...(!place && { source: undefined }),
        ...(options && { also: ['options at', options] as const }),
        hint: shortened(problem.message),
      };
    });
  },
};
