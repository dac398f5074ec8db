// Works out the arguments of a plugin that is already constructed, and proves them by building it again.
import { errorAt, type Site } from '../../core/source';
import {
  argumentsOf,
  copy,
  Described,
  dig,
  equalBy,
  fieldsOf,
  isLiteral,
  isObject,
  isPlain,
  nameOf,
  once,
  own,
  placesOfOptions,
  SpecError,
  type Constructor,
  type Deferred,
  type Equality,
  type Fields,
  type OtherEquality,
  type Path,
} from '../../core/values';
import { show } from '../../core/wording';
import { deferPlugin } from '../options';

type Args = readonly unknown[];

/** The minimizers keep their options in a form of their own. */
function minimizerArgs(name: string): (plugin: Fields) => Args {
  return ({ options }) => {
    const { minimizer, ...others } = options as Fields;
    return [{ ...others, minify: own(minimizer, 'implementation'), [name]: own(minimizer, 'options') }];
  };
}

/** Plugins that do not keep their options under one of the usual names, by class. */
const KEPT_OTHERWISE: Record<string, ((plugin: Fields) => Args)[]> = {
  TerserPlugin: [minimizerArgs('terserOptions'), minimizerArgs('minimizerOptions')],
  MinimizerPlugin: [minimizerArgs('minimizerOptions')],
  CssMinimizerPlugin: [minimizerArgs('minimizerOptions')],
  HtmlMinimizerPlugin: [minimizerArgs('minimizerOptions')],
  CopyPlugin: [({ patterns, options }) => [{ patterns, ...(Object.keys(Object(options)).length > 0 && { options }) }]],
  EnvironmentPlugin: [
    ({ keys, defaultValues }) => [
      { ...Object.fromEntries((keys as string[]).map((key) => [key, undefined])), ...(defaultValues as Fields) },
    ],
  ],
};

/** What a plugin may have been given, most likely first. Nothing is proved yet. */
export function possibleArguments(plugin: object): Args[] {
  const fields = fieldsOf(plugin);
  const kept = Array.isArray(fields._args)
    ? [fields._args]
    : placesOfOptions(plugin).map((place) => [dig(plugin, place)]);
  if ('options' in fields && fields.options === undefined) kept.push([]);
  const special = (own(KEPT_OTHERWISE, nameOf(plugin)) as (typeof KEPT_OTHERWISE)[string] | undefined) ?? [];
  return [...kept, ...special.map((read) => read({ options: {}, keys: [], ...fields }))];
}

const sameState: OtherEquality = (a, b, same) => {
  if (!isObject(a) || !isObject(b) || Object.getPrototypeOf(a) !== Object.getPrototypeOf(b)) return false;
  if (a instanceof Map || a instanceof Set) return same([...a], [...(b as unknown as Set<unknown>)]);
  return a instanceof Date ? Number(a) === Number(b) : same(fieldsOf(a), fieldsOf(b));
};

function build(type: Constructor, args: Args): Fields | undefined {
  try {
    return fieldsOf(new type(...copy(args)));
  } catch {
    return undefined;
  }
}

/**
 * Whether these arguments give an instance with the `original` fields. A field that comes out anew at each
 * construction, such as an id or a bound method, says nothing about the arguments.
 */
export function giveFields(type: Constructor, args: Args, original: Fields, same: Equality): boolean {
  const rebuilt = build(type, args);
  if (!rebuilt) return false;
  const again = once(() => build(type, args) ?? rebuilt);
  return Object.keys({ ...original, ...rebuilt }).every(
    (key) =>
      same(original[key], rebuilt[key]) ||
      (!isObject(rebuilt[key]) && typeof original[key] === typeof rebuilt[key] && rebuilt[key] !== again()[key]),
  );
}

function proves(args: Args, plugin: object): boolean {
  return giveFields(plugin.constructor as Constructor, args, fieldsOf(plugin), (a, b) => equalBy(a, b, sameState));
}

/** Leaves out the single values that the constructor fills in, so that they follow the options that they derive from. */
function withoutDefaults([options, ...more]: Args, plugin: object): Args {
  let least = options as Fields;
  for (const key of Object.keys(least).filter((each) => !isObject(least[each]))) {
    const { [key]: _, ...rest } = least;
    if (proves([rest, ...more], plugin)) least = rest;
  }
  return [least, ...more];
}

function provenArguments(plugin: object): Args | undefined {
  const known = argumentsOf(plugin);
  if (known && (plugin instanceof Described || proves(known, plugin))) return known;
  // A saved log goes on to say what the new plugin was built from.
  if (plugin instanceof Described) return [];
  // An argument that the plugin keeps out of sight cannot be proved.
  const args = possibleArguments(plugin).find(
    (each) => plugin.constructor.length <= Math.max(1, each.length) && proves(each, plugin),
  );
  // What a plugin keeps under one of these names is as it was given.
  const isFilledIn =
    isPlain(args?.[0]) && !/^(_args|userOptions|definitions)$/.test(String(placesOfOptions(plugin)[0]?.[0]));
  return isFilledIn ? withoutDefaults(args!, plugin) : args;
}

/** A value that equals the constructor's default may have been given. If an edit makes the default another, nobody can tell which is meant. */
function checkKept(plugin: object, [proven]: Args, made: object, site: Site | undefined): void {
  const [before, now] = [plugin, made].map((each) => possibleArguments(each)[0]?.[0]);
  if (argumentsOf(plugin) || !isPlain(before) || !isPlain(proven)) return;
  const given = Object(argumentsOf(made)?.[0]) as Fields;
  // A name that spells out one which the edit gives, as chunkFilename does filename, is meant to follow it.
  const names = Object.keys(given).flatMap((each) =>
    typeof given[each] === 'string' && given[each] !== before[each] ? given[each].split('/').at(-1) || [] : [],
  );
  const isInDoubt = (key: string, value: unknown): boolean =>
    typeof before[key] === 'string' && before[key] !== value && !names.some((name) => String(value).endsWith(name));
  const key = Object.keys(before).find(
    (each) => !(each in proven) && !(each in given) && isInDoubt(each, own(now, each)),
  );
  if (key === undefined) return;
  throw errorAt(
    site,
    `This ${nameOf(plugin)} has the ${key} ${show(before[key])}. That may have been given, or be a default that this edit turns into ${show(own(now, key))}.`,
    `Say which you mean: give ${key} in the edit too.`,
  );
}

/** A plugin that is yet to be constructed, and that will equal this one unless its options are changed. */
export function deferredFrom(plugin: unknown, site: Site | undefined, obstacle: Path = []): Deferred {
  const name = nameOf(plugin);
  const args = isObject(plugin) && !isLiteral(plugin) ? provenArguments(plugin) : undefined;
  if (!args) {
    throw new SpecError(
      `This ${name} is already constructed, and what it keeps does not tell its arguments, so its options cannot be edited.`,
      {
        obstacle: { path: obstacle, label: 'added at' },
        hint: `Put a new one in its place: swap({ plugin: '${name}' }, () => plugin(${name}, options))`,
      },
    );
  }
  const type = plugin instanceof Described ? new Described('function', name) : (plugin as object).constructor;
  return deferPlugin(type as Constructor, args, site, plugin as object, (made) =>
    checkKept(plugin as object, args, made, site),
  );
}
