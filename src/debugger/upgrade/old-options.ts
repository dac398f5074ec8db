// Finds the options of a config that the table of changes knows, also inside the old lists of loaders.
import { resultOf } from '../../core/engine';
import { specBetween } from '../../core/history';
import { dig, isPlain, nest, own, setKey, type Fields, type Path, type Spec } from '../../core/values';
import { loadersOf, placeOfLoader, requestOf, type FoundRule } from '../../webpack/rules';
import { CHANGES, type Cure } from './changes';

export interface OldOption {
  path: Path;
  /** What to write now. */
  now: string;
  fix: Spec | undefined;
  choices?: string[] | undefined;
}

function rulesBelow(holder: unknown, path: Path): FoundRule[] {
  return ['preLoaders', 'loaders', 'postLoaders', 'rules', 'oneOf'].flatMap((list) => {
    const rules = path.length === 1 || !/oaders$/.test(list) ? own(holder, list) : undefined;
    return (Array.isArray(rules) ? rules : []).flatMap((rule: unknown, index) =>
      isPlain(rule) ? [{ rule, path: [...path, list, index] }, ...rulesBelow(rule, [...path, list, index])] : [],
    );
  });
}

/** A value that is there already has been written for webpack 5, and stays. */
function merged(present: unknown, added: unknown, isReplaced: boolean): unknown {
  if (!isPlain(present) || !isPlain(added)) return isReplaced || present === undefined ? added : present;
  const result = { ...present };
  for (const [key, value] of Object.entries(added))
    setKey(result, key, merged(own(present, key), value, isReplaced && Array.isArray(value)));
  return result;
}

function specFor(config: Fields, path: Path, key: string, { here = {}, root = {}, drops = [] }: Cure): Spec {
  const holder = dig(config, path) as Fields;
  const kept = Object.entries(holder).filter(([name]) => Object.hasOwn(here, name) || ![key, ...drops].includes(name));
  const next = merged(
    { ...Object.fromEntries(kept), ...(key in here && { [key]: here[key] }) },
    { ...here, ...(key in here && { [key]: undefined }) },
    true,
  );
  const isEmptied = Object.keys(next as Fields).length === 0 && path[0] === 'node';
  const changed = resultOf(config, isEmptied ? { $unset: path } : nest(path, { $set: next }));
  return specBetween(config, merged(changed, root, false));
}

/** webpack 1 added `-loader` to a name by itself. Without it, `sass` names the compiler and no loader. */
function shortNames(rules: readonly FoundRule[], isLoader: (request: string) => boolean): OldOption[] {
  return rules.flatMap(({ rule, path }) =>
    loadersOf(rule).flatMap((found): OldOption[] => {
      const [name = '', place] = [requestOf(found.loader), placeOfLoader(path, found)];
      if (
        name === 'json' ||
        (name === 'json-loader' &&
          String(rule.test) === String(/\.json$/) &&
          !rule.type &&
          loadersOf(rule).length === 1)
      )
        return [
          {
            path: place,
            now: 'no rule, since webpack reads JSON itself',
            fix: nest(path.slice(0, -1), { $splice: [[path.at(-1), 1]] }),
          },
        ];
      if (!/^(?!.*loader)[a-z][\w-]*$/.test(name) || !isLoader(`${name}-loader`)) return [];
      const isObject = isPlain(found.loader) && found.loader !== rule;
      const written = String(isPlain(found.loader) ? found.loader.loader : found.loader);
      return [
        {
          path: place,
          now: `'${name}-loader'`,
          fix: nest(isObject ? [...place, 'loader'] : place, { $set: written.replace(name, `${name}-loader`) }),
        },
      ];
    }),
  );
}

export function oldOptionsIn(config: Fields, isLoader: (request: string) => boolean): OldOption[] {
  const rules = rulesBelow(config.module, ['module']);
  const groups = Object.keys(Object(dig(config, ['optimization', 'splitChunks', 'cacheGroups'])));
  const places: Record<string, Path[]> = {
    '': [[]],
    rule: rules.map(({ path }) => path),
    loader: rules.flatMap(({ rule, path }) =>
      loadersOf(rule).flatMap((found) => (found.path.length > 0 ? [[...path, ...found.path]] : [])),
    ),
    splitChunks: [[], ...groups.map((name) => ['cacheGroups', name])].map((rest) => [
      'optimization',
      'splitChunks',
      ...rest,
    ]),
  };
  const found = CHANGES.flatMap(({ in: names, keys, isOld, now, cure, choices }) =>
    names
      .flatMap((name) => places[name] ?? [[name]])
      .flatMap((path) => {
        const holder = dig(config, path);
        const old = isPlain(holder)
          ? keys.filter((key) => holder[key] !== undefined && (isOld?.(holder[key], holder) ?? true))
          : [];
        return old.map((key): OldOption => {
          const cured = cure(own(holder, key), holder as Fields, key);
          return {
            path: [...path, key],
            now,
            choices: cured ? undefined : choices,
            // Most of thousands are never shown.
            get fix() {
              return cured && specFor(config, path, key, cured);
            },
          };
        });
      }),
  );
  return [...found, ...shortNames(rules, isLoader)];
}
