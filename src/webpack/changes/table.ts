// What has changed since webpack 1 and webpack-dev-server 1: one row for each change.
import type { Fields } from '../../core/values';
import { cured, type Change, type Cure } from './change';
import { DEV_SERVER_CHANGES } from './dev-server';
import { DEV_SERVER_6_CHANGES } from './dev-server-6';
import { OPTION_CHANGES } from './options';
import { RULE_CHANGES } from './rules';

export const CHANGES: readonly Change[] = [...RULE_CHANGES, ...OPTION_CHANGES, ...DEV_SERVER_CHANGES];

/** The table for a project with this major version of webpack-dev-server. */
export function changesFor(serverMajor: number): readonly Change[] {
  return serverMajor < 6 ? CHANGES : [...RULE_CHANGES, ...OPTION_CHANGES, ...DEV_SERVER_6_CHANGES];
}

export function isOldIn(holder: Fields, key: string, { isOld }: Change): boolean {
  return isOld ? holder[key] !== undefined && isOld(holder[key], holder) : Object.hasOwn(holder, key);
}

/** An old key without a value only has to go. */
export function cureIn(holder: Fields, key: string, { cure }: Change): Cure | undefined {
  return holder[key] === undefined ? {} : cure(holder[key], holder, key);
}

/** The options of one object in today's spelling. One that has no sure cure inside that object stays, to be reported. */
export function currentOptions(place: string, given: Readonly<Fields>): Fields {
  let options = given;
  for (const change of CHANGES.filter((each) => each.in.includes(place))) {
    for (const key of change.keys) {
      const cure = isOldIn(options, key, change) && cureIn(options, key, change);
      if (cure && !cure.unsafe && !cure.root) options = cured(options, key, cure);
    }
  }
  return { ...options };
}
