// A list that is given to webpack takes the place of its default. An addition keeps that default, mostly by `'...'`.
import type { Draft } from '../../core/engine';
import { isPlain, shallowCopy, toList, type Path } from '../../core/values';
import type { Mode, Shape } from './shape';
import { CONFIG } from './vocabulary';

const OF_RESOLVERS =
  'aliasFields|conditionNames|descriptionFiles|exportsFields|extensions|importsFields|mainFields|mainFiles|modules|roots';

/** By the path from the config, or from a rule. */
const TAKE_DOTS = [
  new RegExp(`^resolve(Loader)?(\\.byDependency\\.[^.]+)?\\.(${OF_RESOLVERS})$`),
  /^optimization\.(minimizer|splitChunks\.defaultSizeTypes)$/,
  /^output\.enabled\w+Types$/,
  /^module\.(defaultRules|parser\.javascript[^.]*\.work(er|let)|parser\.html\.sources)$/,
];

/** These defaults are enhanced-resolve's, so there is nothing that webpack would put in the place of `'...'`. */
const SPELT_OUT: Record<string, string> = {
  'resolve.descriptionFiles': 'package.json',
  'resolve.importsFields': 'imports',
  'resolveLoader.descriptionFiles': 'package.json',
  'resolveLoader.importsFields': 'imports',
  'resolveLoader.modules': 'node_modules',
};

const DEEPEST = 4;
const HOLDERS: readonly unknown[] = ['resolve', 'resolveLoader', 'optimization', 'output', 'module'];

/** A value for the option at `path`. */
export interface Addition {
  path: Path;
  value?: unknown;
  mode?: Mode | undefined;
}

/**
 * The value of an addition, with the default added to each of its lists that is unset in `place`. `isGiven` tells
 * whether another addition names that default itself, and so decides where it stands.
 */
export function keepingDefaults(
  root: Shape,
  place: Draft,
  { path, value, mode }: Addition,
  isGiven: (list: Path, item: string) => boolean = () => false,
): unknown {
  if (path.length > DEEPEST || (path.length > 0 && !HOLDERS.includes(path[0]))) return value;
  const name = path.join('.');
  if (value && value !== true && TAKE_DOTS.some((pattern) => pattern.test(name))) {
    const [items, kept] = [toList(value), (root === CONFIG && SPELT_OUT[name]) || '...'];
    const isUnset = path.reduce((draft, key) => draft.peek(key), place).isMissing;
    if (!isUnset || items.includes(kept) || isGiven(path, kept)) return value;
    return mode === 'prepend' ? [...items, kept] : [kept, ...items];
  }
  if (!isPlain(value)) return value;
  let fields = value;
  for (const [key, given] of Object.entries(value)) {
    const field = keepingDefaults(root, place, { path: [...path, key], value: given, mode }, isGiven);
    if (!Object.is(field, given)) fields = Object.assign(shallowCopy(fields), { [key]: field });
  }
  return fields;
}
