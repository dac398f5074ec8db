// What only some runs need. Each is loaded when it is first used.
import { once } from '../values';

export const history = once(() => require('../history') as typeof import('../history'));
export const rules = once(() => require('../rules') as typeof import('../rules'));
