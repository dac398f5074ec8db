import { formatPath, isPlain } from '../../../core/values';
import { show } from '../../../core/wording';
import type { Check } from '../finding';

export const inlineLoaderChain: Check = {
  id: 'inline-loader-chain',
  summary: 'A rule joins loaders with !, which webpack 5 does not take.',
  rewords: true,
  *find(survey) {
    if (survey.isOldWebpack) return;
    for (const { loader, path } of survey.loaders) {
      const request = isPlain(loader) ? loader.loader : loader;
      if (typeof request !== 'string' || !/^[^?]*!|![\w@/-]+-loader/.test(request)) continue;
      const list = show(request.split('!').filter(Boolean), 200);
      yield {
        severity: 'error',
        message: `${formatPath(path)} is ${show(request)}, but webpack 5 takes no ! between loaders in a config.`,
        path,
        hint: survey.advice(`Write: use(${list})`, `Write: use: ${list}`),
      };
    }
  },
};
