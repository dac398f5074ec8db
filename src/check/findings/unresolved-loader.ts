import { contextOf } from '../../inspect';
import { packageOf } from '../../project';
import { allTaken, factsFor, matchesIn, requestOf } from '../../rules';
import { formatFile, readLines } from '../../lines';
import { formatPath } from '../../values';
import type { Check } from '../finding';
import type { Survey, UsedLoader } from '../survey';

/** vue-loader gives each block of a component the rules of its language. */
function withBlocks(file: string): string[] {
  const languages = file.endsWith('.vue')
    ? [
        ...readLines(file)
          .join('\n')
          .matchAll(/<(?:style|template|script)\b[^>]*\blang=["'](\w+)/g),
      ]
    : [];
  return [file, ...languages.map(([, language]) => `${file}.${language}?vue&lang=${language}`)];
}

/** Frameworks bring rules for languages that most projects never use. */
function isUnusedOffer(survey: Survey, { path, rule }: UsedLoader): boolean {
  const { config, project } = survey;
  if (!survey.isFromPackage(path)) return false;
  const isTaken = (request: string): boolean =>
    allTaken(matchesIn(config.module, ['module'], factsFor(request, config), project.bundler)).some(
      (taken) => taken.rule === rule.rule,
    );
  return !survey.projectFiles().flatMap(withBlocks).some(isTaken);
}

export const unresolvedLoader: Check = {
  id: 'unresolved-loader',
  *find(survey) {
    const told = new Set<string>();
    for (const used of survey.loaders) {
      const { path } = used;
      const request = requestOf(used.loader);
      if (!request || told.has(request) || /^builtin:|!/.test(request)) continue;
      const file = survey.resolveLoader(request);
      if (file === undefined)
        survey.notes.add('Not all loaders were looked for: resolveLoader needs a bundler that can be asked.');
      if (file !== false || isUnusedOffer(survey, used)) continue;
      told.add(request);
      const name = packageOf(request);
      yield {
        severity: 'error',
        message: `The loader ${request} at ${formatPath(path)} does not resolve from ${formatFile(contextOf(survey.config))}.`,
        path,
        hint: name && `Run: npm install --save-dev ${name}`,
      };
    }
  },
};
