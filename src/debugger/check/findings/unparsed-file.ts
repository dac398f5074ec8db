import { dirname, extname, join, sep } from 'node:path';
import { formatFile } from '../../../core/lines';
import { formatPath, nest } from '../../../core/values';
import { show } from '../../../core/wording';
import { inNodeModules, manifestAbove } from '../../../webpack/project';
import { describeEffect, factsFor, loaderName, nearestMisses } from '../../../webpack/rules';
import type { Module, Problem } from '../../imports';
import { andMore, byCause, NOT_AT_FAULT, type BuildCheck } from '../build';
import type { Found } from '../finding';
import type { Survey } from '../survey';
import { syntaxOf } from '../syntax';

type Explained = Omit<Found, 'severity'> & { key: string };

const USUAL_RULES: [RegExp, string[]][] = [
  [/^\.css$/, ["use: ['style-loader', 'css-loader']", "use: [MiniCssExtractPlugin.loader, 'css-loader']"]],
  [/^\.(s[ac]ss|less|styl)$/, ["use: ['style-loader', 'css-loader', and the loader of its language]"]],
  [
    /^\.[cm]?[jt]sx?$/,
    [
      "loader: 'babel-loader', with a preset for its syntax",
      "loader: 'swc-loader'",
      "for TypeScript, loader: 'ts-loader'",
    ],
  ],
  [/^\.vue$/, ["loader: 'vue-loader', with VueLoaderPlugin"]],
  [/./, ["type: 'asset/resource', for its URL", "type: 'asset/source', for its text", 'a loader that knows it']],
];

/** A rule that is meant for such files, and leaves this one out only by its folder. */
function byFolder({ config, project }: Survey, { name, file }: Module): Explained | undefined {
  const misses = nearestMisses(config.module, factsFor(name, config), 5);
  const miss = misses.find(
    ({ isNear, failed, rule }) => isNear && rule.test && /^(in|ex)clude$/.test(String(failed.path.at(-1))),
  );
  if (!miss) return undefined;
  const home = manifestAbove(dirname(file!))?.dir;
  const isOther = home !== undefined && home !== manifestAbove(project.dir)?.dir;
  const folder = isOther ? home : dirname(file!);
  const where =
    isOther && !inNodeModules(folder)
      ? `is in the linked package ${formatFile(folder)}. Its real path`
      : `is in ${formatFile(folder)}, which`;
  return {
    key: `folder ${folder}`,
    message: `${formatFile(file!)} ${where} ${formatPath(miss.failed.path)} leaves out, so it does not get ${describeEffect(miss.rule)}.`,
    path: miss.failed.path,
    fix: nest(miss.path, { $widen: { include: join(folder, sep) } }),
  };
}

function withoutRule({ config }: Survey, { name, file }: Module): Explained {
  const extension = extname(file!);
  const [miss] = nearestMisses(config.module, factsFor(name, config), 1).filter(({ isAlike }) => isAlike);
  const nearest = miss && ` The nearest miss is ${formatPath(miss.failed.path)}: ${show(miss.failed.condition, 50)}.`;
  return {
    key: `no rule ${extension}`,
    message: `No rule gives ${formatFile(file!)} a loader or a type, and it is no plain JavaScript.${nearest ?? ''}`,
    path: miss?.failed.path ?? ['module', 'rules'],
    ...(!miss && { source: undefined }),
    choices: [
      ...(miss ? [`Let that rule take ${extension} too.`] : []),
      ...USUAL_RULES.find(([pattern]) => pattern.test(extension || '.'))![1].map(
        (words) => `A rule for ${extension || 'it'} with ${words}.`,
      ),
    ],
  };
}

function explain(survey: Survey, { name, thrown, module, message }: Problem): Explained | undefined {
  const isParsers =
    name === 'ModuleParseError' ||
    (name === 'Error' && thrown === undefined && message.startsWith('Module parse failed'));
  if (!module?.file || !(isParsers || name === 'ModuleBuildError')) return undefined;
  const { file } = module;
  const syntax = syntaxOf(file);
  if (syntax?.error)
    return {
      key: `syntax ${file}`,
      message: `${formatFile(file)}:${syntax.line} has a syntax error: ${syntax.error}. ${NOT_AT_FAULT}`,
      path: [],
      source: undefined,
    };
  if (!isParsers && !(thrown === 'SyntaxError' && syntax && syntax.name !== 'JavaScript')) return undefined;

  const missed = byFolder(survey, module);
  if (missed || module.loaders.length === 0) return missed ?? withoutRule(survey, module);
  const [last] = module.loaders;
  const place = survey.placeOfLoader(module, last!);
  const lack =
    syntax && syntax.name !== 'JavaScript' ? `is not set up for its ${syntax.name}` : 'does not make JavaScript of it';
  return {
    key: `loader ${last} ${lack}`,
    message: `${loaderName(last)} runs on ${formatFile(file)}, but ${lack}.`,
    path: place ?? [],
    ...(!place && { source: undefined }),
    hint: syntax
      ? 'Give it the preset or the option for that syntax.'
      : 'Another loader has to run after it, and so stand before it in the list.',
  };
}

export const unparsedFile: BuildCheck = {
  id: 'unparsed-file',
  find: (survey, build) =>
    byCause(build.claim((problem) => explain(survey, problem))).map((group) => {
      const { problem: _, ...first } = group[0]!;
      const files = new Set(group.map(({ problem }) => problem.module!.file)).size;
      return { ...first, severity: 'error', message: first.message + andMore(files, 'file') };
    }),
};
