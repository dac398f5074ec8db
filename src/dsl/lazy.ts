// What only some runs need. Each is loaded when it is first used.
import { once } from '../values';

export const edits = once(() => require('../edits') as typeof import('../edits'));
export const functionalBlocks = once(() => require('../functional-blocks') as typeof import('../functional-blocks'));
export const loading = once(() => require('../loading') as typeof import('../loading'));
export const schema = once(() => require('../schema') as typeof import('../schema'));
export const rules = once(() => require('../rules') as typeof import('../rules'));
export const lines = once(() => require('../lines') as typeof import('../lines'));
