import { allBlocks } from '../dsl';

// Its types are `dsl/generated/declarations.ts`. Seven hundred `export` statements would cost each run a millisecond.
export = allBlocks();
