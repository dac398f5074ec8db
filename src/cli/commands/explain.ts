import type { Entry } from '../../engine';
import { describeChange, lastReplacement, priorityWords, telling, type Write } from '../../history';
import { withDefaults } from '../../inspect';
import { encode, writeEntry } from '../../saved';
import { formatSource } from '../../lines';
import { lineOf } from '../../source';
import { CONSTRUCT, dig, formatPath, type Path } from '../../values';
import { formatTable, show } from '../../wording';
import { forEachConfig, type Answer, type Command } from '../command';
import type { Loaded } from '../configs/loaded';
import { indented, paint, painter } from '../output';
import { checkInLog, checkPath, pathOf } from '../paths';
import { showWhole } from './print';

const styles = painter(['dim', 'cyan', undefined, 'yellow']);

function writeRows(writes: readonly Write<Entry>[], path: Path, log: readonly Entry[]): string[][] {
  const replaced = lastReplacement(writes);
  const isPlainConfig = log.length === 1 && log[0]!.block === 'config';
  const option = String(path.findLast((key) => typeof key === 'string'));
  return writes.flatMap(({ entry, step, changes }, index) => {
    // The block is worth a word where it is not simply the option's own.
    const blocks = [...new Set([log[step]!, entry].map(({ block }) => block))].filter(
      (block) => block && block !== 'config' && !block.endsWith(option) && !block.endsWith('rule'),
    );
    const via = new Set([...log[step]!.via, ...entry.via]);
    const notes = [
      ...(index < replaced ? ['overridden'] : []),
      ...blocks,
      ...via,
      ...(entry.block === CONSTRUCT ? [] : priorityWords(entry)),
    ];
    const texts = telling(changes).map((change) => describeChange(change));
    // A plain config has no steps, and its author wrote no commands.
    const [first = '', ...more] = isPlainConfig
      ? texts.map((text) =>
          text.replace(/^(\S+ )?\$set /, (_, key = '') => key && `${key}= `).replace(/\$unset$/, 'removed'),
        )
      : texts;
    return [
      [isPlainConfig ? '' : `#${step + 1}`, formatSource(lineOf(entry)), first, notes.join(', ')],
      ...more.map((text) => ['', '', text]),
    ];
  });
}

function skippedIn(log: readonly Entry[]): { step: number; entry: Entry }[] {
  const all = (entry: Entry): Entry[] => [
    ...(entry.skipped === undefined ? [] : [entry]),
    ...(entry.children ?? []).flatMap(all),
  ];
  return log.flatMap((top, step) => all(top).map((entry) => ({ step, entry })));
}

function explainIn({ blame, config, project, log }: Loaded, path: Path, all: readonly Loaded[]): Answer {
  checkInLog(blame.value, path);
  const value = dig(blame.value, path);
  const writes = blame.historyOf(path);
  const fallback = value === undefined ? dig(withDefaults(config, project), path) : undefined;
  const skipped = value === undefined ? skippedIn(log) : [];
  if (value === undefined && writes.length === 0 && fallback === undefined)
    checkPath(
      all.map((each) => each.config),
      path,
    );
  const name = paint('bold', formatPath(path) || 'config');
  const section = (title: string[], rows: string[][]): string[] =>
    rows.length > 0 ? ['', ...title, ...indented(formatTable(rows, styles))] : [];
  const unset = `${name} is not set.${fallback === undefined ? '' : ` ${project.bundler}'s default is ${show(fallback, 200)}.`}`;
  return {
    lines: () => [
      value === undefined ? unset : `${name} = ${showWhole(value)}`,
      ...section([], writeRows(writes, path, log)),
      ...section(
        ['These closures were skipped, and may set it:'],
        skipped.map(({ step, entry }) => [`#${step + 1}`, formatSource(lineOf(entry)), entry.block, entry.skipped!]),
      ),
    ],
    json: () => ({
      path: formatPath(path),
      value: encode(value),
      writes: writes.map((write) => ({
        step: write.step + 1,
        entry: writeEntry(write.entry),
        changes: telling(write.changes).map((change) => describeChange(change)),
        // A long list on both sides of each of its writes would grow with the square of its length.
        ...(writes.length <= 100 && { before: encode(write.before()), after: encode(write.after()) }),
      })),
      ...(value === undefined && { default: encode(fallback), skipped: skipped.map(({ entry }) => writeEntry(entry)) }),
    }),
  };
}

export const explain: Command = {
  words: ['<path>'],
  summary: 'who set a value, and what it overrode',
  answer(all, [text]) {
    const path = pathOf(text!);
    return forEachConfig(all, (loaded) => explainIn(loaded, path, all));
  },
};
