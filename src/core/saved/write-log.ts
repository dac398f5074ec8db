import { effectsOf, type Commands } from '../engine';
import { isEdit } from '../history';
import type { EffectStep, Entry } from '../log';
import { learnFromValues, maskedText, withSecretsOf } from '../secrets';
import { linesOf, type Source } from '../source';
import { nest } from '../values';
import { encode, Encoder, type Departure } from './encode';
import { FORMAT, lossesOf, VERSION } from './read-log';

/** An entry for an answer in JSON. */
export function writeEntry(entry: Entry): object {
  const { block, spec, priority, via, children, skipped } = entry;
  return { block, spec: encode(spec), priority, ...linesOf(entry), via, children: children?.map(writeEntry), skipped };
}

/** An entry with what the replay of its log has shown. */
interface Replayed {
  entry: Entry;
  effect: readonly EffectStep[] | undefined;
  children: Replayed[] | undefined;
}

/** The children of an edit are applied as a part of it, and others as a log of their own. */
function replayed(log: readonly Entry[], named: Commands, parent?: Entry): Replayed[] {
  const effects = parent && isEdit(parent) ? [] : effectsOf(log, { named, rootName: parent?.block });
  return log.map((entry, index) => ({
    entry,
    effect: entry.effect ?? effects[index],
    children: entry.children && replayed(entry.children, named, entry),
  }));
}

/** What a function has written stands in no spec. */
function valuesInEffects(log: readonly Replayed[]): unknown[] {
  return log.flatMap(({ effect = [], children = [] }) => [
    ...effect.flatMap(({ spec, inside }) =>
      inside ? [inside.before, inside.after].map((each) => nest(inside.path, each)) : [spec],
    ),
    ...valuesInEffects(children),
  ]);
}

function escapeCharacter(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

export interface WriteOptions {
  named: Commands;
  departure: Departure;
  showSecrets: boolean;
}

/** One entry on each line, so that two saved logs compare well. All ASCII, which no shell's code page can garble. */
export function writeLog(log: readonly Entry[], { named, departure, showSecrets }: WriteOptions): string {
  const encoder = new Encoder({ withFields: true, departure, ...(!showSecrets && { mask: maskedText }) });
  const portable = (text: string): string => departure.portable(text, { keys: [] });
  const remark = (text: string): string => (showSecrets ? portable(text) : maskedText(portable(text)));
  const place = (source: Source | undefined): Source | undefined =>
    source && { ...source, file: portable(source.file) };

  const write = (part: object): unknown => encoder.encode(part, lossesOf(part)?.isMasked);

  function saved({ entry, effect, children }: Replayed): object {
    const { source, definedAt } = linesOf(entry);
    return {
      block: entry.block,
      spec: write(entry.spec),
      effect: effect && write(effect),
      priority: entry.priority,
      source: place(source),
      definedAt: place(definedAt),
      via: entry.via.map(remark),
      children: children?.map(saved),
      skipped: entry.skipped && remark(entry.skipped),
    };
  }

  const all = replayed(log, named);
  const lines = withSecretsOf(showSecrets ? undefined : log, () => {
    if (!showSecrets) learnFromValues(valuesInEffects(all));
    return all.map((each) => `\n${JSON.stringify(saved(each)).replace(/[^ -~]/g, escapeCharacter)}`);
  });
  return `{"format":"${FORMAT}","version":${VERSION},"entries":[${lines.join(',')}\n]}\n`;
}
