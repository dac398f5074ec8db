import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { specBetween } from '../../../core/history';
import { copy, isFunction, isPlain, nameOf, nest, own, type AnyFunction, type Path } from '../../../core/values';
import { inNodeModules, installedWebpack, isInstalled, loadPackage } from '../../../webpack/project';
import { loaderName, placeOfOptions, queryOf, requestOf, unfoldLoader } from '../../../webpack/rules';
import { describeFault, faultsOf, optionThatHas, type Fault, type Schema } from '../../../webpack/schema';
import { contextOf, withDefaults } from '../../inspect';
import { currentLoader } from '../../upgrade';
import type { Check, Found } from '../finding';
import { knownLoader } from '../known-loaders';
import { fixForFault, moving } from '../schema-fixes';
import type { Survey } from '../survey';

/** Our own reading of a schema tells where the fault is. Whether there is one, the validator that runs in a build says. */
function faultsIn(schema: Schema, options: unknown, dirs: readonly string[]): Fault[] {
  const faults = faultsOf(schema, options);
  if (faults.length === 0 || !isInstalled('schema-utils', dirs)) return faults;
  const library = loadPackage('schema-utils', dirs) as AnyFunction & { validate?: AnyFunction };
  try {
    (library.validate ?? library)(schema, copy(options));
    return [];
  } catch {
    return faults;
  }
}

/** Rspack does not hold options against the schemas of loaders, and webpack can be told not to. */
function severityIn({ config, project, subject }: Survey): Found['severity'] {
  const options = subject.applied?.options ?? withDefaults(config, project) ?? config;
  return project.bundler === 'rspack' || options.validate === false ? 'warning' : 'error';
}

function report(survey: Survey, owner: string, faults: readonly Fault[], schema: Schema, path: Path): Found[] {
  return faults.map((fault) => {
    const place = [...path, ...fault.path];
    const { message, hint } = describeFault({ ...fault, path: place }, owner);
    const parent = fault.known && fault.path.length === 1 && optionThatHas(schema, String(fault.path[0]));
    const fix = parent
      ? moving(survey.config, place, [parent, ...fault.path])
      : fixForFault(survey.config, place, fault);
    return {
      severity: severityIn(survey),
      message,
      path: place,
      fix,
      hint: parent ? `It belongs under ${parent}.` : hint,
    };
  });
}

export const invalidOptions: Check = {
  id: 'invalid-options',
  *find(survey) {
    const { project } = survey;
    const webpack = installedWebpack(project)?.dir;
    const homes = (dir: string): string[] => [dir, webpack ?? project.dir];
    // A rule that is at fault in another way does not get as far as its options.
    for (const { loader, path } of survey.loaders.filter(({ rule }) => !survey.hasError(rule.path))) {
      const request = requestOf(loader);
      const file =
        request &&
        (own(loader, 'options') || queryOf(loader)) &&
        !/^builtin:|!/.test(request) &&
        survey.resolveLoader(request);
      const schemaFile =
        file && inNodeModules(file) && join(dirname(file), knownLoader(loader).schema ?? 'options.json');
      if (!schemaFile || !existsSync(schemaFile)) continue;
      const schema = require(schemaFile) as Schema;
      const faults = faultsIn(
        schema,
        unfoldLoader(loader, contextOf(survey.config)).options,
        homes(dirname(schemaFile)),
      );
      const found = report(survey, loaderName(loader), faults, schema, placeOfOptions(path));
      const current = currentLoader(loader);
      const place = path.at(-1) === 'loader' ? path.slice(0, -1) : path;
      const upgrade = current && {
        fix: nest(place, isPlain(loader) ? specBetween(loader, current) : { $set: current }),
      };
      yield* found.map((each) => ({
        ...each,
        ...(!isPlain(own(loader, 'options')) && { path, fix: undefined }),
        ...upgrade,
      }));
    }
    for (const { plugin, index, validated: [given, options] = [] } of survey.subject.applied?.steps ?? []) {
      if (survey.hasError(['plugins', index])) continue;
      const schema = (isFunction(given) ? given() : given) as Schema | undefined;
      const faults = schema ? faultsIn(schema, options, homes(project.dir).reverse()) : [];
      yield* report(survey, nameOf(plugin), faults, schema!, ['plugins', index, 'options']);
    }
  },
};
