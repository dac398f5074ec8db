import { standardCommands, type CustomCommands } from '../../core/engine';
import { locate, type Site } from '../../core/source';
import { isFunction, isPlain, SpecError, type AnyFunction } from '../../core/values';
import { didYouMean, show } from '../../core/wording';
import { namedCommands } from '../../webpack/commands';
import { isBlockName, STANDARD_ENVIRONMENTS } from './names';

export interface Options {
  /** The base of every relative path. Default: `process.cwd()`. */
  projectDir?: string | undefined;
  /** The script: a file, or a folder with an index. Default: `./webpkr`. */
  config?: string | undefined;
  /** The `buildDir` global. When passed, it is also `output.path` unless the script sets one. */
  buildDir?: string | undefined;
  /** The active environment. By default it follows `--mode`, `NODE_ENV`, a bare `--env` flag, or the config's mode. */
  env?: string | undefined;
  /** More names that get a block, beside development, production, testing and staging. */
  environments?: readonly string[] | undefined;
  /** The `srcDirs` global. Default: `{ js: 'src', css: 'css' }`. */
  srcDirs?: Readonly<Record<string, string>> | undefined;
  /** More globals for the script, by name. */
  blocks?: Readonly<Record<string, unknown>> | undefined;
  /** More spec commands. */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- users' commands take whatever their specs give them
  commands?: Readonly<Record<`$${string}`, (argument: any, current: any) => unknown>> | undefined;
  /** Where `DefinePlugin` and the like come from. Default: `'webpack'`. */
  bundler?: 'webpack' | 'rspack' | undefined;
  /** Whether to check the result against the project's own webpack. Default: `true`. */
  validate?: boolean | undefined;
}

const isText = (value: unknown): boolean => typeof value === 'string';

const EXPECTED: Record<keyof Options, [words: string, accepts: (value: unknown) => boolean]> = {
  projectDir: ['a path', isText],
  config: ['a path', isText],
  buildDir: ['a path', isText],
  env: ['a name', isText],
  environments: ['a list of names', (value) => Array.isArray(value) && value.every(isText)],
  srcDirs: ['an object', isPlain],
  blocks: ['an object', (value) => typeof value === 'object' && value !== null && !Array.isArray(value)],
  commands: ['an object of functions', (value) => isPlain(value) && Object.values(value).every(isFunction)],
  bundler: ["'webpack' or 'rspack'", (value) => value === 'webpack' || value === 'rspack'],
  validate: ['true or false', (value) => typeof value === 'boolean'],
};

/** The commands of `webpkr()` or of a named block. */
export function checkCommands(commands: unknown): CustomCommands | undefined {
  if (commands !== undefined) checkOption('commands', commands);
  for (const name of Object.keys(commands ?? {})) {
    if (!name.startsWith('$')) throw new SpecError(`The name of a command starts with $, and ${show(name)} does not.`);
    if (name in standardCommands || name in namedCommands)
      throw new SpecError(`There already is a command called ${name}.`, { hint: 'Give yours another name.' });
  }
  return commands as CustomCommands | undefined;
}

function checkOption(name: keyof Options, value: unknown): void {
  const [words, accepts] = EXPECTED[name];
  if (!accepts(value)) throw new SpecError(`The ${name} option is ${words}, not ${show(value, 40)}.`);
}

function checkEnvironments({ environments = [] }: Options): void {
  const taken = environments.find((name) => isBlockName(name) && !STANDARD_ENVIRONMENTS.includes(name));
  if (taken) {
    throw new SpecError(`The environment ${taken} cannot have a block, because ${taken}() is another block.`, {
      hint: `Write environments(${show(taken)}, () => ...), which needs no option.`,
    });
  }
}

function checkOptions(caller: string, options: unknown): Options {
  if (!isPlain(options))
    throw new SpecError(`${caller}() takes a file, a closure or options, not ${show(options, 40)}.`);
  const names = Object.keys(EXPECTED);
  for (const [name, value] of Object.entries(options)) {
    if (!names.includes(name)) {
      throw new SpecError(`${caller}() has no option called ${name}.`, {
        hint: didYouMean(name, names) ?? `Its options are ${names.join(', ')}.`,
      });
    }
    if (value !== undefined) checkOption(name as keyof Options, value);
  }
  checkCommands(options.commands);
  checkEnvironments(options);
  return options;
}

/** The arguments of `webpkr()` or `hook()`: a script, options, or both. */
export function readArguments(
  caller: string,
  first: unknown,
  second: unknown,
  site: Site,
): { script: string | AnyFunction; options: Options; site: Site } {
  try {
    const given = typeof first === 'string' || isFunction(first);
    if (!given && first !== undefined && second !== undefined)
      throw new SpecError(`${caller}() takes its options once, after the script.`);
    const options = checkOptions(caller, (given ? second : (first ?? second)) ?? {});
    if (given && options.config !== undefined)
      throw new SpecError(`${caller}() got two scripts: its first argument, and the config option.`);
    return { script: given ? (first as string | AnyFunction) : (options.config ?? './webpkr'), options, site };
  } catch (thrown) {
    throw locate(thrown, site);
  }
}
