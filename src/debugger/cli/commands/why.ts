import { existsSync, realpathSync } from 'node:fs';
import { resolve } from 'node:path';
import { formatFile, formatSource, workingDir } from '../../../core/lines';
import { formatTable } from '../../../core/wording';
import { packageDir, packageOf } from '../../../webpack/project';
import { withoutPlugins, withPlugins, type Effective } from '../../compiler';
import {
  chunksByFile,
  copyOf,
  flagOf,
  lineOfImport,
  makeGraph,
  resolveAll,
  shortestChains,
  type Deciding,
  type Import,
  type Module,
  type Outcome,
} from '../../imports';
import { UsageError } from '../call';
import { forEachConfig, type Answer, type Command } from '../command';
import { indented, paint, painter } from '../output';
import { decidingJson, decidingLines, decidingValues, describeOutcome, importingFile, whyFrom } from './why-from';

/** One place that the word leads to: a copy of a package, a file, or something that is not bundled. */
interface Place {
  version: string;
  name: string;
  chain: Import[];
  chunks: Set<string>;
  /** Why it is in no chunk. */
  absence?: string;
  deciding: Deciding[];
}

function absenceOf(
  subject: Effective,
  outcome: Outcome,
  file: string | undefined,
): Pick<Place, 'absence' | 'deciding'> {
  if (!file) return { absence: describeOutcome(outcome), deciding: [] };
  const flag = flagOf(subject, file);
  const word = flag ? `${flag.name} says that it has` : `${subject.project.bundler} has found that it has`;
  return {
    absence: `is dropped: nothing of it is used, and ${word} no side effects`,
    deciding: flag ? [{ name: flag.name, source: flag.source, value: false }] : [],
  };
}

async function placesOf(subject: Effective, word: string): Promise<{ places: Place[]; errors: number }> {
  const graph = await makeGraph(subject.given);
  const [reached, chunks] = [shortestChains(graph), chunksByFile(graph)];
  const chainTo = (module: Module): Import[] => {
    const chain = [];
    for (let step = reached.get(module); step; step = reached.get(step.importer)) chain.unshift(step);
    return chain;
  };
  const imports = [...reached.keys()].flatMap((module) => module.imports);
  const unfollowed = imports.filter(({ target }) => !target);
  const outcomes = new Map(
    (await resolveAll(subject.given, unfollowed)).map((outcome, index) => [unfollowed[index], outcome]),
  );
  const path = resolve(workingDir(), word);
  const files = existsSync(path) ? [path, realpathSync(path)] : [];

  const places = new Map<string, Place>();
  async function add(outcome: Outcome, last: Import | undefined): Promise<void> {
    const file = outcome.kind === 'file' ? outcome.name.replace(/\?.*/, '') : undefined;
    const copy = copyOf({ file });
    const isPackage =
      copy?.name === word || (packageOf(word) === word && packageOf(last?.request ?? '.') === word && !files.length);
    if (!isPackage && last?.request !== word && !files.includes(file!)) return;
    const name = (isPackage && copy?.name === word ? copy.dir : file) ?? last!.request;
    if (!places.has(name)) {
      const deciding = last ? await decidingValues(subject, last, outcome) : [];
      const absent = absenceOf(subject, outcome, file);
      const chain = last ? [...chainTo(last.importer), last] : [];
      places.set(name, { version: copy?.version ?? '', name, chain, chunks: new Set(), ...absent, deciding });
      reasons.set(name, absent.deciding);
    }
    for (const chunk of file ? (chunks.get(file) ?? []) : []) places.get(name)!.chunks.add(chunk);
  }
  const reasons = new Map<string, Deciding[]>();
  const outcomeOf = ({ kind, name }: Module): Outcome => (kind === 'ignored' ? { kind } : { kind, name });
  for (const entry of graph.entries) await add(outcomeOf(entry), undefined);
  for (const each of imports) await add(each.target ? outcomeOf(each.target) : outcomes.get(each)!, each);
  return {
    places: [...places.values()].map(({ absence, ...place }) =>
      place.chunks.size > 0 ? place : { ...place, absence, deciding: [...place.deciding, ...reasons.get(place.name)!] },
    ),
    errors: graph.problems.filter(({ severity }) => severity === 'error').length,
  };
}

function chainText({ chain }: Place): string {
  return chain.map((step) => formatSource(lineOfImport(step)).replace(' (line unknown)', '')).join(' → ') || 'an entry';
}

async function whyInBuild(subject: Effective, word: string): Promise<Answer> {
  const { places, errors } = await placesOf(subject, word);
  const present = places.filter(({ chunks }) => chunks.size > 0);
  const name = paint('bold', word);
  const isKnown = existsSync(resolve(workingDir(), word)) || packageDir(packageOf(word) ?? word, [subject.project.dir]);
  const never = `${name} is not in the build: nothing that an entry leads to imports it.${isKnown ? '' : ' There is also no such file or package.'}`;
  const times = present.length === 1 ? '' : present.length === 2 ? ' twice' : ` ${present.length} times`;
  const heads = formatTable(
    places.map((place) => [place.version, formatFile(place.name), chainText(place)]),
    painter(['bold', undefined, 'cyan']),
  );
  return {
    lines: () => [
      places.length === 0
        ? never
        : present.length > 0
          ? `${name} is in the build${times}.`
          : `${name} is not in the output.`,
      ...places.flatMap((place, index) =>
        indented([
          heads[index]!,
          ...indented([
            place.absence ? `It ${place.absence}.` : `in ${[...place.chunks].join(', ')}`,
            ...decidingLines(place.deciding),
          ]),
        ]),
      ),
    ],
    json: () => ({
      name: word,
      copies: places.map(({ version, name: path, chain, chunks, absence, deciding }) => ({
        version: version || undefined,
        path,
        chain: chain.map((step) => ({ request: step.request, source: lineOfImport(step) })),
        chunks: [...chunks],
        absence,
        deciding: decidingJson(deciding),
      })),
    }),
    notes:
      errors > 0
        ? [
            `The build has ${errors} error${errors === 1 ? '' : 's'}, so imports may be missing. See: webpkr check --build`,
          ]
        : [],
  };
}

export const why: Command = {
  words: ['<request>'],
  flags: ['from', 'require'],
  summary: 'why a package, a file or a request is in the build or not; with --from, what it resolves to',
  compiles: () => true,
  answer(all, [request = ''], flags) {
    if (request.trim() === '')
      throw new UsageError('The request is empty.', 'Write it as in the import: webpkr why ./App --from src/index.js');
    if (flags.require && flags.from === undefined)
      throw new UsageError('--require needs --from, the file that has the require().');
    const from = flags.from === undefined ? undefined : importingFile(flags.from);
    return forEachConfig(all, (given) => {
      return from
        ? whyFrom(withoutPlugins(given), { request, from, kind: flags.require ? 'require' : 'import' })
        : whyInBuild(withPlugins(given), request);
    });
  },
};
