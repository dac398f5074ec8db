// What only some runs need. Each is loaded when it is first used.
import { once } from '../values';

export const trace = once(() => require('../trace') as typeof import('../trace'));
export const check = once(() => require('../check') as typeof import('../check'));
export const report = once(() => require('../report') as typeof import('../report'));
