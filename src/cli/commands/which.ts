import { existsSync, realpathSync } from 'node:fs';
import { resolve } from 'node:path';
import {
  formatFile,
  formatPath,
  formatSource,
  formatTable,
  lineOf,
  own,
  show,
  type Path,
  type Source,
} from '../../engine';
import { encode, factsFor, which as rulesFor } from '../../inspect';
import { describeConditions, factsOf, loaderName, requestOf } from '../../webpack';
import { forEachConfig, type Answer, type Command } from '../command';
import type { Loaded } from '../load';
import { indented, paint, painter } from '../output';

/** webpack holds rules against the real path of a file. */
function realRequest(given: string): string {
  const { resource, query, fragment } = factsOf(given) as Record<string, string>;
  const file = resolve(resource!);
  return (existsSync(file) ? realpathSync(file) : file) + query + fragment;
}

function doubt(dependsOn: readonly string[]): string {
  return dependsOn.length > 0 ? `depends on the ${dependsOn.join(' and the ')}` : '';
}

function whichIn({ config, blame }: Loaded, request: string): Answer {
  const { rules, loaders } = rulesFor(config, factsFor(request, config));
  // The line that added it, not one that edited it later.
  const origin = (path: Path): Source | undefined => {
    const writes = blame.historyOf(path);
    return lineOf(
      (writes.findLast(({ changes }) => changes[0]?.path.length === 0 && changes[0].kind === 'set') ?? writes[0])
        ?.entry,
    );
  };
  const unknown = [...new Set([...rules, ...loaders].flatMap(({ dependsOn }) => dependsOn))];
  const type = rules.findLast(({ rule }) => rule.type);
  const file = paint('bold', formatFile(request));

  const lines = (): string[] => {
    if (rules.length === 0) return [`No rule takes ${file}, so webpack's defaults apply.`];
    const loaderRows = loaders.map(({ loader, path, enforce, dependsOn }, index) => [
      `${index + 1}.`,
      loaderName(loader),
      formatSource(origin(path)),
      formatPath(path),
      [enforce, own(loader, 'options') && show(own(loader, 'options'), 60)].filter(Boolean).join(' '),
      doubt(dependsOn),
    ]);
    const ruleRows = rules.map(({ rule, path, dependsOn }) => [
      formatPath(path),
      formatSource(origin(path)),
      describeConditions(rule),
      doubt(dependsOn),
    ]);
    return [
      loaders.length > 0 ? `${file} goes through these loaders, in this order:` : `${file} goes through no loader.`,
      ...indented(formatTable(loaderRows, painter(['dim', 'bold', 'cyan', 'dim', undefined, 'yellow']))),
      ...(type
        ? [
            `Its module type is ${String(type.rule.type)}${type.dependsOn.length > 0 ? `, which ${doubt(type.dependsOn)}` : ''}.`,
          ]
        : []),
      '',
      'These rules take it:',
      ...indented(formatTable(ruleRows, painter([undefined, 'cyan', undefined, 'yellow']))),
      ...(unknown.length > 0 ? ['', `The answer ${doubt(unknown)}, which only a build knows.`] : []),
    ];
  };
  const json = (): unknown => ({
    file: request,
    type: type?.rule.type,
    dependsOn: unknown,
    loaders: loaders.map(({ loader, path, enforce, dependsOn }) => {
      const options = own(loader, 'options');
      return {
        loader: requestOf(loader),
        options: options && encode(options),
        enforce,
        path: formatPath(path),
        source: origin(path),
        dependsOn,
      };
    }),
    rules: rules.map(({ path, dependsOn }) => ({ path: formatPath(path), source: origin(path), dependsOn })),
  });
  return { lines, json };
}

export const which: Command = {
  words: ['<file>'],
  summary: 'the rules and loaders that take a file, in running order',
  run: ([file], flags) => forEachConfig(flags, (loaded) => whichIn(loaded, realRequest(file!))),
};
