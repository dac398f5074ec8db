// A config as a bag of single values, to tell what a patch has moved. The changes of several patches simply add up.
import { debuggerHooks } from '../../core/engine';
import { contentDigest } from '../../core/saved';
import { argumentsOf, isContainer, isInstance, keptOptions, nameOf, placesOfOptions, SHALLOW } from '../../core/values';
import { loaderName } from '../../webpack/rules';

/** How often each value stands at each path, where the positions in lists are left out. */
export type Tally = Record<string, number>;

/** A spec changes what a plugin keeps, so that counts wherever it is what the plugin was given. */
function givenTo(plugin: object): unknown {
  const [traced, [place]] = [debuggerHooks.argumentsOf?.(plugin), placesOfOptions(plugin)];
  const kept = place && [keptOptions(plugin)];
  return argumentsOf(plugin) ?? (kept && (!traced || /^(definitions|_args)$/.test(String(place[0]))) ? kept : traced);
}

export function tallyOf(config: unknown): Tally {
  const tally: Tally = {};
  const count = (text: string): void => void (tally[text] = (tally[text] ?? 0) + 1);
  function visit(value: unknown, path: string, depth: number): void {
    if (value === undefined || (depth > 0 && !value && path.endsWith('[]'))) return;
    if (isInstance(value)) {
      count(`${path} ${nameOf(value)}`);
      visit(givenTo(value), `${path} ${nameOf(value)}`, depth + 1);
    } else if (!isContainer(value) || depth > SHALLOW)
      count(`${path} ${typeof value === 'function' ? 'function' : contentDigest(value)}`);
    else {
      if (Array.isArray(value) && path.endsWith('.use') && value.length > 1)
        count(`${path} ${value.map(loaderName).join()}`);
      for (const [key, part] of Object.entries(value))
        visit(part, Array.isArray(value) ? `${path}[]` : `${path}.${key}`, depth + 1);
    }
  }
  visit(config, '', 0);
  return tally;
}

/** The sum of some tallies, less some others, without what comes to nothing. */
export function balance(added: readonly Tally[], taken: readonly Tally[] = []): Tally {
  const sum: Tally = {};
  for (const [tallies, sign] of [
    [added, 1],
    [taken, -1],
  ] as const)
    for (const tally of tallies)
      for (const [value, count] of Object.entries(tally)) sum[value] = (sum[value] ?? 0) + sign * count;
  return Object.fromEntries(Object.entries(sum).filter(([, count]) => count !== 0));
}
