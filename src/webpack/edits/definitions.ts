// webpack lets the first DefinePlugin win, and warns. So a name that one has already is changed there.
import { resultOf } from '../../core/engine';
import { specBetween } from '../../core/history';
import type { Site } from '../../core/source';
import {
  argumentsOf,
  copy,
  dig,
  equal,
  isDeferred,
  isObject,
  isPlain,
  nameOf,
  own,
  setKey,
  shallowCopy,
  type Deferred,
  type Fields,
  type Spec,
} from '../../core/values';
import { deferredFrom, possibleArguments } from './rebuild';

/** An object of definitions, also where it is written as JSON text. */
function namesIn(code: unknown): Fields | undefined {
  if (typeof code !== 'string' || !code.startsWith('{')) return isPlain(code) ? code : undefined;
  try {
    return Object.fromEntries(
      Object.entries(JSON.parse(code) as Fields).map(([key, value]) => [key, JSON.stringify(value)]),
    );
  } catch {
    return undefined;
  }
}

/** Where both are objects, the earlier one's other names stay. */
function joined(earlier: unknown, code: unknown): unknown {
  const [before, given] = [namesIn(earlier), isPlain(code) && code];
  if (!before || !given) return code;
  return {
    ...before,
    ...Object.fromEntries(Object.keys(given).map((key) => [key, joined(own(before, key), given[key])])),
  };
}

/** An EnvironmentPlugin goes by the real variable first, so a name has to leave it. */
function withoutVariables(variables: Fields, given: Fields): Fields {
  const isGiven = (key: string): boolean =>
    Object.hasOwn(given, `process.env.${key}`) ||
    [
      ['process.env', key],
      ['process', 'env', key],
    ].some((path) => dig(given, path) !== undefined);
  return Object.fromEntries(Object.entries(variables).filter(([key]) => !isGiven(key)));
}

/** Sets a dotted name where `definitions` has it, flat or nested, and drops the names below it. Tells whether it is set. */
function override(definitions: Fields, name: string, code: unknown): boolean {
  let isSet = false;
  for (const key of Object.keys(definitions)) {
    if (key === name) setKey(definitions, key, joined(definitions[key], code));
    if (
      key === name ||
      (name.startsWith(`${key}.`) &&
        isPlain(definitions[key]) &&
        override(definitions[key], name.slice(key.length + 1), code))
    )
      isSet = true;
    else if (key.startsWith(`${name}.`) && dig(code, key.slice(name.length + 1).split('.')) !== undefined)
      delete definitions[key];
  }
  return isSet;
}

/** The spec for `plugins` that makes the names of `added` win over those in the plugins of its class. */
export function overridingSpec(plugins: readonly unknown[], added: Deferred, site: Site): Spec {
  const spec: Spec = {};
  const given = added.options as Fields;
  const rest = { ...given };
  const gathering = plugins.findIndex((plugin) => isDeferred(plugin) && nameOf(plugin) === nameOf(added));
  plugins.forEach((plugin, index) => {
    const isEnvironment = nameOf(added) === 'DefinePlugin' && nameOf(plugin) === 'EnvironmentPlugin';
    if (!isObject(plugin) || (nameOf(plugin) !== nameOf(added) && !isEnvironment)) return;
    const args = argumentsOf(plugin) ?? possibleArguments(plugin)[0] ?? [];
    const isListed = isEnvironment && !isPlain(args[0]);
    const before = isListed ? Object.fromEntries(args.flat().map((key) => [key, undefined])) : args[0];
    if (!isPlain(before)) return;
    const after = isEnvironment ? withoutVariables(before, given) : copy(before);
    const names = isEnvironment
      ? []
      : Object.keys(given).filter((name) => !(index === gathering && Object.hasOwn(before, name)));
    for (const name of names) if (override(after, name, given[name])) delete rest[name];
    if (equal(before, after)) return;
    const change = isListed
      ? { options: { $set: after }, $unset: ['moreArguments'] }
      : { options: specBetween(before, after) };
    const deferred = isDeferred(plugin) ? undefined : deferredFrom(plugin, site, ['plugins', index]);
    spec[index] = deferred ? { $set: resultOf(deferred, change) } : change;
  });
  for (const name of Object.keys(given)) {
    const gathered = own(own(plugins[gathering], 'options'), name);
    if (gathered !== undefined) setKey(rest, name, joined(gathered, given[name]));
  }
  return Object.keys(rest).length > 0 || Object.keys(given).length === 0
    ? { ...spec, $gather: Object.assign(shallowCopy(added), { options: rest }) }
    : spec;
}
