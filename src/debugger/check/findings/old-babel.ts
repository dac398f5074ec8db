import { formatFile } from '../../../core/lines';
import { isPlain, type Fields } from '../../../core/values';
import { requestOf } from '../../../webpack/rules';
import { babelPackagesOf, forBabel7, installsFor, isOutdated, oldBabelNames, rewrite } from '../../upgrade';
import { babelSettings, missingOfBabel, settingsIn, type WrittenSettings } from '../babel-settings';
import { configCode, lineOfNode } from '../config-code';
import type { Check, Found } from '../finding';
import { replacingLoader } from '../replace-loader';
import type { Survey } from '../survey';

function about(survey: Survey, holder: string, options: Fields): Omit<Found, 'path'> {
  const { dir } = survey.project;
  // Babel 7 refuses the presets of Babel 6, and runs some of its plugins.
  const fails = oldBabelNames({ presets: options.presets }).length > 0 && !isOutdated('babel-loader', dir);
  return {
    severity: fails ? 'error' : 'warning',
    message: `${holder} names presets or plugins of Babel 6: ${oldBabelNames(options).join(', ')}.`,
    unsafe: 'Babel 7 will compile the code. A test runner that reads these settings needs Babel 7 too.',
    install: [...installsFor('babel-loader', dir), ...missingOfBabel(survey, babelPackagesOf(forBabel7(options)))],
  };
}

function rewriting(all: readonly WrittenSettings[]): Found['rewrite'] {
  return () => all.flatMap(({ source, node, options }) => rewrite(source, node, forBabel7(options)));
}

export const oldBabel: Check = {
  id: 'old-babel',
  summary: 'A preset or a plugin has its name from Babel 6.',
  *find(survey) {
    const { loaders, files } = babelSettings(survey);
    for (const written of files.filter(({ options }) => oldBabelNames(options).length > 0)) {
      const source = lineOfNode(written.source, written.node);
      const found = about(survey, formatFile(source.file), written.options);
      yield { ...found, path: [], source, key: JSON.stringify(source), rewrite: rewriting([written]) };
    }
    for (const { loader, path, options } of loaders) {
      const names = oldBabelNames(options);
      if (names.length === 0) continue;
      const written = configCode(survey, /presets|plugins/)
        .flatMap(settingsIn)
        .filter((each) => oldBabelNames(each.options).join() === names.join());
      const next = { ...(isPlain(loader) && loader), loader: requestOf(loader), options: forBabel7(options) };
      yield {
        ...about(survey, 'The rule for babel-loader', options),
        path,
        key: `babel ${path.join()}`,
        ...(written.length > 0 ? { rewrite: rewriting(written) } : { fix: replacingLoader(path, loader, next) }),
      };
    }
  },
};
