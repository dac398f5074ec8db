import { Refusal } from './refusal';

export const MAX_DEPTH = 500;
export const MAX_ENTRIES = 1_000_000;

export function tooDeep(what: 'Closures' | 'Data'): Refusal {
  return new Refusal(`${what} ${what === 'Data' ? 'is' : 'are'} nested past the limit of ${MAX_DEPTH} levels.`, {
    hint: 'Look for something that calls or contains itself.',
  });
}

export function tooManyEntries(): Refusal {
  return new Refusal('The log has grown past the limit of 1,000,000 entries.', {
    hint: 'Look for a loop that does not end.',
  });
}
