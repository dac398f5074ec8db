import { foundFor, isOfCode, isSure, type RunCheck } from '../run';

/** An error that a page has not caught, a script that does not parse, or an entry that never runs. */
export const runFailed: RunCheck = {
  id: 'run-failed',
  summary: 'A page throws an error that nothing catches, has a script that does not parse, or never runs an entry.',
  find: (all) => all.filter((each) => isSure(each) && isOfCode(each.failure)).map(foundFor),
};
