// What only some runs need. Each is loaded when it is first used.
import { once } from '../values';

export const lines = once(() => require('../lines') as typeof import('../lines'));
