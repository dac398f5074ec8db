import { isFunction, isPlain, isRegExp, SpecError, type Fields } from '../../core/values';
import { didYouMean, formatTable, show } from '../../core/wording';
import type { Bundler } from '../project';

export type Kind = 'rule' | 'loader' | 'plugin' | 'entry';

/** The plain arguments by which a command finds its targets. */
export interface Selection {
  selector: Fields;
  /** The folder that a file name is relative to. */
  dir?: string;
  /** Set when the command stands in a rule, and not at the top of the config. */
  inRule?: true;
  /** `resolve` or `resolveLoader`, when it is about their plugins. */
  within?: string;
  bundler?: Bundler;
  /** The plugins' classes, where the selector names their package or their export. */
  classes?: readonly unknown[];
}

/** A selector that found nothing. The script's compiler looks whether a later entry would have matched. */
export class NoMatch extends SpecError {}

function isName(value: unknown): boolean {
  return typeof value === 'string' && value !== '';
}

const isPattern = (value: unknown): boolean => isName(value) || isRegExp(value) || isFunction(value);

const FIELDS: Record<string, [expected: string, accepts: (value: unknown) => boolean]> = {
  rule: ['a file name, a RegExp or a function', isPattern],
  loader: ['the name of a loader, a RegExp or a function', isPattern],
  plugin: ['a class, its name or its package', (value) => isName(value) || isFunction(value)],
  entry: ['a name, a RegExp or true', (value) => isName(value) || isRegExp(value) || value === true],
  optional: ['true or false', (value) => typeof value === 'boolean' || value === undefined],
};

export function checkedSelector(selector: unknown): Fields {
  const hint =
    'A selector is { rule }, { loader }, { rule, loader }, { plugin } or { entry }, with optional: true if it may miss.';
  if (!isPlain(selector)) throw new SpecError(`${show(selector)} is not a selector.`, { hint });
  for (const [key, value] of Object.entries(selector)) {
    if (!Object.hasOwn(FIELDS, key))
      throw new SpecError(`A selector has no field called ${key}.`, {
        hint: didYouMean(key, Object.keys(FIELDS)) ?? hint,
      });
    const [expected, accepts] = FIELDS[key]!;
    if (!accepts(value)) throw new SpecError(`A selector's ${key} is ${expected}, not ${show(value)}.`);
  }
  const kinds = ['plugin' in selector, 'entry' in selector, 'rule' in selector || 'loader' in selector];
  if (kinds.filter(Boolean).length !== 1) throw new SpecError(`${show(selector)} is not a selector.`, { hint });
  return selector;
}

export function kindOf(selector: Fields): Kind {
  return (['plugin', 'entry', 'loader'] as const).find((kind) => kind in selector) ?? 'rule';
}

export function noMatch({ selector }: Selection, among: string, rows: string[][]): NoMatch {
  const list = formatTable(rows.slice(0, 40)).map((row) => `  ${row}`);
  if (rows.length > 40) list.push(`  and ${rows.length - 40} more`);
  const there =
    rows.length > 0 ? `The ${among} at this point are:\n${list.join('\n')}` : `There are no ${among} at this point.`;
  return new NoMatch(`No ${kindOf(selector)} matches ${show(selector)}.`, { hint: there });
}
