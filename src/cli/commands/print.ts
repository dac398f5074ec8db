import { argumentsOf, dig, fieldsOf, isObject, nameOf, show, showAll } from '../../engine';
import { blameOf, encode } from '../../inspect';
import { UsageError } from '../call';
import { forEachConfig, type Command } from '../command';
import type { Loaded } from '../load';
import { checkPath, pathOf } from '../paths';

function configAt({ config, log }: Loaded, step: string | undefined): unknown {
  if (step === undefined) return config;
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
  run([text = ''], flags) {
    const path = pathOf(text);
    return forEachConfig(flags, (loaded, all) => {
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
