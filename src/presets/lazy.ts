// What only some runs need. Each is loaded when it is first used.
import { once } from '../values';

export const schema = once(() => require('../schema') as typeof import('../schema'));
