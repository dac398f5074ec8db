import { allBlocks } from '../frontends/dsl';

// Its types are `dsl/generated/declarations.ts`.
export = allBlocks();
