import { blameOf } from '../../commands';
import { encode } from '../../saved';
import { argumentsOf, dig, fieldsOf, isObject, nameOf } from '../../values';
import { show, showAll } from '../../wording';
import { UsageError } from '../call';
import { forEachConfig, type Command } from '../command';
import type { Loaded } from '../configs/loaded';
import { checkInLog, checkPath, pathOf } from '../paths';

function configAt(loaded: Loaded, step: string | undefined): unknown {
  const { log } = loaded;
  if (step === undefined) return loaded.isSaved ? loaded.blame.value : loaded.config;
  if (!/^#?\d+$/.test(step) || Number(step.replace('#', '')) > log.length) {
    throw new UsageError(`--at is a step from 0 to ${log.length}, not ${step}.`);
  }
  return blameOf(log.slice(0, Number(step.replace('#', '')))).value;
}

/** An instance that is asked for by its own path shows its fields. */
export function showWhole(value: unknown): string {
  const isOpaque = isObject(value) && !argumentsOf(value) && show(value, 200) === `${nameOf(value)} {…}`;
  return isOpaque ? `${nameOf(value)} ${showAll(fieldsOf(value))}` : showAll(value);
}

export const print: Command = {
  words: ['[path]'],
  flags: ['at'],
  summary: 'what webpack gets',
  answer(all, [text = ''], flags) {
    const path = pathOf(text);
    return forEachConfig(all, (loaded) => {
      if (loaded.isSaved) checkInLog(loaded.blame.value, path);
      const value = dig(configAt(loaded, flags.at), path);
      if (value === undefined)
        checkPath(
          all.map(({ config }) => config),
          path,
        );
      return { lines: () => [showWhole(value)], json: () => encode(value) };
    });
  },
};
