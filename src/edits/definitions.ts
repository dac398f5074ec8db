// webpack lets the first DefinePlugin win, and warns. So a name that one has already is changed there.
import { resultOf } from '../engine';
import { specBetween } from '../history';
import type { Site } from '../source';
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
} from '../values';
import { deferredFrom, possibleArguments } from './rebuild';

/** Sets a dotted name where `definitions` has it, flat or nested, and drops the names below it. Tells whether it is set. */
function override(definitions: Fields, name: string, code: unknown): boolean {
  let isSet = false;
  for (const key of Object.keys(definitions)) {
    if (key === name) setKey(definitions, key, code);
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
    if (!isObject(plugin) || nameOf(plugin) !== nameOf(added)) return;
    const before = (argumentsOf(plugin) ?? possibleArguments(plugin)[0])?.[0];
    if (!isPlain(before)) return;
    const after = copy(before);
    const names = Object.keys(given).filter((name) => !(index === gathering && Object.hasOwn(before, name)));
    for (const name of names) if (override(after, name, given[name])) delete rest[name];
    if (equal(before, after)) return;
    const options = specBetween(before, after);
    const deferred = isDeferred(plugin) ? undefined : deferredFrom(plugin, site, ['plugins', index]);
    spec[index] = deferred ? { $set: resultOf(deferred, { options }) } : { options };
  });
  if (gathering >= 0)
    for (const name of Object.keys(given))
      if (own(own(plugins[gathering], 'options'), name) !== undefined) setKey(rest, name, given[name]);
  return Object.keys(rest).length > 0 || Object.keys(given).length === 0
    ? { ...spec, $gather: Object.assign(shallowCopy(added), { options: rest }) }
    : spec;
}
