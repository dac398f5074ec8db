import { SpecError } from './spec-error';

export const MAX_DEPTH = 500;
export const MAX_ENTRIES = 1_000_000;

export function tooDeep(what: 'Closures' | 'Data'): SpecError {
  return new SpecError(`${what} ${what === 'Data' ? 'is' : 'are'} nested past the limit of ${MAX_DEPTH} levels.`, {
    hint: 'Look for something that calls or contains itself.',
  });
}

export function tooManyEntries(): SpecError {
  return new SpecError('The log has grown past the limit of 1,000,000 entries.', {
    hint: 'Look for a loop that does not end.',
  });
}
