// A list that is given to webpack takes the place of its default. An addition keeps that default, mostly by `'...'`.
import type { Draft } from '../../core/engine';
import { isPlain, shallowCopy, toList, type Path } from '../../core/values';
import { installedWebpack, isInRange, type Project } from '../project';
import type { Addition } from './addition';
import type { Shape } from './shape';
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
const HOLDERS: readonly unknown[] = ['resolve', 'resolveLoader', 'optimization', 'output', 'module', 'snapshot'];

interface Surroundings {
  project?: Project;
  /** Whether another addition names the default itself, and so decides where it stands. */
  isGiven?: (list: Path, item: string) => boolean;
}

/** The items that stand for the default of the list with this name. */
function defaultOf(root: Shape, name: string, project: Project | undefined): string[] {
  // An older schema takes only absolute paths here.
  if (/^snapshot\.(managed|immutable)Paths$/.test(name))
    return project && isInRange(installedWebpack(project)?.version, '>=5.112') ? ['...'] : [];
  if (!TAKE_DOTS.some((pattern) => pattern.test(name))) return [];
  const spelt = SPELT_OUT[name];
  // In a rule, the dots stand for the config's own list, which it may have or not.
  return spelt === undefined ? ['...'] : root === CONFIG ? [spelt] : ['...', spelt];
}

/** The value of an addition, with the default added to each of its lists that is unset in `place`. */
export function keepingDefaults(
  root: Shape,
  place: Draft,
  { path, value, mode }: Addition,
  around: Surroundings = {},
): unknown {
  if (path.length > DEEPEST || (path.length > 0 && !HOLDERS.includes(path[0]))) return value;
  const defaults = value && value !== true ? defaultOf(root, path.join('.'), around.project) : [];
  if (defaults.length > 0) {
    const items = toList(value);
    const isUnset = path.reduce((draft, key) => draft.peek(key), place).isMissing;
    const kept = isUnset ? defaults.filter((item) => !items.includes(item) && !around.isGiven?.(path, item)) : [];
    if (kept.length === 0) return value;
    return mode === 'prepend' ? [...items, ...kept] : [...kept, ...items];
  }
  if (!isPlain(value)) return value;
  let fields = value;
  for (const [key, given] of Object.entries(value)) {
    const field = keepingDefaults(root, place, { path: [...path, key], value: given, mode }, around);
    if (!Object.is(field, given)) fields = Object.assign(shallowCopy(fields), { [key]: field });
  }
  return fields;
}
