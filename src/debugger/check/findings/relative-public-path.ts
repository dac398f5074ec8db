import { dig, keptOptions } from '../../../core/values';
import { show } from '../../../core/wording';
import type { Check } from '../finding';
import { isRemote, knownPlugin } from '../known-plugins';

export const relativePublicPath: Check = {
  id: 'relative-public-path',
  summary: 'output.publicPath is relative, and so breaks on a page with a deeper URL.',
  *find(survey) {
    const { config } = survey;
    const [path, fallback] = [
      ['output', 'publicPath'],
      ['devServer', 'historyApiFallback'],
    ];
    const pages = survey.plugins
      .filter(({ plugin }) => knownPlugin(plugin).writes?.[1] === 'index.html')
      .map(({ plugin }) => keptOptions(plugin));
    const given = dig(config, path);
    const isRelative = (url: unknown): boolean =>
      url === undefined || (typeof url === 'string' && !/^(\/|\w+:)/.test(url));
    const isPlain = (page: (typeof pages)[number]): boolean =>
      !page.base && page.inject !== false && isRelative(page.publicPath);
    if (!dig(config, fallback) || !isRelative(given) || !pages.some(isPlain)) return;
    yield {
      severity: 'warning',
      message: `historyApiFallback serves the page at any path, but output.publicPath is ${given === undefined ? 'not set' : show(given)}, so at /a/b it looks for its scripts in /a/.`,
      path: given === undefined ? fallback : path,
      ...(given !== undefined && { also: ['and at', fallback] as const }),
      unsafe:
        'It guesses that the app is served from the root of its host. Every URL of an asset changes, in production too.',
      hint: isRemote(survey) ? "A remote needs 'auto' here, so give the page's own plugin publicPath: '/'." : undefined,
      fix: isRemote(survey)
        ? undefined
        : survey.setting(path, typeof given === 'string' && given !== 'auto' ? `/${given.replace(/^\.\/?/, '')}` : '/'),
    };
  },
};
