import { dirname } from 'node:path';
import { dig } from '../../../core/values';
import { manifestAbove } from '../../../webpack/project';
import { loaderName, requestOf } from '../../../webpack/rules';
import type { Check } from '../finding';
import { knownLoader } from '../known-loaders';
import type { Survey } from '../survey';

/** Since version 6, css-loader asks for what `url()` names as an asset module. */
function followsUrls(survey: Survey): boolean {
  return survey.loaders.some(({ loader }) => {
    if (
      loaderName(loader) !== 'css-loader' ||
      dig(loader, ['options', 'url']) === false ||
      dig(loader, ['options', 'esModule']) === false
    )
      return false;
    const file = survey.resolveLoader(requestOf(loader)!);
    return file && parseInt(String(manifestAbove(dirname(file))?.manifest.version), 10) >= 6;
  });
}

export const sameJob: Check = {
  id: 'same-job',
  *find(survey) {
    for (const { loaders, files, typed, facts } of survey.chains()) {
      const [first, ...others] = loaders.filter(({ loader }) => knownLoader(loader).stage === 3);
      const second = others.find(({ loader }) => loaderName(loader) !== loaderName(first!.loader));
      if (first && second) {
        yield {
          severity: 'warning',
          message: `${loaderName(first.loader)} and ${loaderName(second.loader)} both deliver the CSS of ${files}, and get in each other's way.`,
          path: second.path,
          also: ['and at', first.path],
          hint: survey.advice(
            "Let one take the other's place: swap({ loader: 'style-loader' }, () => use(...))",
            'Keep one: the extractor for a CSS file, or style-loader for a style tag.',
          ),
        };
      }
      const wrapper = loaders.find(({ loader }) => knownLoader(loader).wrapsFile);
      if (!wrapper) continue;
      const isAsset = typed
        ? String(typed.rule.type).startsWith('asset')
        : facts.dependency === 'url' && followsUrls(survey);
      if (!isAsset) continue;
      const name = loaderName(wrapper.loader);
      yield {
        severity: 'warning',
        message: `${name} turns ${files} into JavaScript, and webpack then takes that for the asset itself${typed ? '' : ' wherever CSS names one in url()'}.`,
        path: wrapper.path,
        ...(!typed && {
          fix: survey.setting(
            [
              ...wrapper.path.slice(
                0,
                wrapper.path.findLastIndex((key) => key === 'use' || key === 'loader'),
              ),
              'dependency',
            ],
            { not: ['url'] },
          ),
        }),
        ...(typed && { also: ['an asset by', [...typed.path, 'type']] }),
        hint: typed
          ? survey.advice(
              `Keep one of the two: remove({ loader: '${name}' }), or exclude(...) in an edit() of the other rule.`,
              `Drop ${name}, or keep its files out of the rule with the asset type.`,
            )
          : survey.advice(
              "Keep it away from url(): dependency({ not: ['url'] }) in its rule.",
              "Keep it away from url(): add dependency: { not: ['url'] } to its rule.",
            ),
      };
    }
  },
};
