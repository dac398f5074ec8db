// What only some runs need. Each is loaded when it is first used.
import { once } from '../values';

export const edits = once(() => require('../edits') as typeof import('../edits'));
