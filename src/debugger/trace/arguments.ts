// A helper or a package often writes a value that the user gave it. Its write then names the user's call too.
import type { Site } from '../../core/source';
import { isObject } from '../../core/values';
import type { Frame } from './expressions';
import { notes } from './writes';

const MOST_FRAMES = 40;

/** Texts that a package made of an argument and kept for later, as Encore does. */
const kept = new Map<string, Site>();

function isFrom(value: unknown, argument: unknown): boolean {
  const isMadeOfIt =
    typeof value === 'string' && typeof argument === 'string' && argument.length > 1 && value.includes(argument);
  return value === argument || isMadeOfIt;
}

/** The line of the user's call, among those that are running, that got the value as an argument or in one. */
function callWith(value: unknown, frame: Frame): Site | undefined {
  let found: Site | undefined;
  let outer = frame.outer;
  for (let count = 0; outer && count < MOST_FRAMES; count++, outer = outer.outer) {
    const { spot, values, siteAt, inProject } = outer;
    if (!inProject || spot.kind !== 'call' || values.length < spot.parts.length) continue;
    for (const [index, argument] of values.entries()) {
      const fields = isObject(argument) ? [...(notes.get(argument)?.fields?.values() ?? [])] : [];
      const site = isFrom(value, argument)
        ? siteAt(spot.parts[index]!.offset)
        : fields.find((each) => each.value === value)?.site;
      found = site ?? found;
    }
  }
  return found;
}

/** The user's call that a value came from, for a write that does not spell it out. */
export function givenAt(value: unknown, frame: Frame): Site | undefined {
  if (value === undefined || isObject(value)) return undefined;
  const site = callWith(value, frame);
  if (frame.inProject || typeof value !== 'string') return site;
  if (site) kept.set(value, site);
  return site ?? kept.get(value);
}
