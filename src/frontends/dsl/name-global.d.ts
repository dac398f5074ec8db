// The DOM's types declare `name` as a constant, which nothing can merge with. A global declared in this way simply
// gives way to it. The interface of the same name in `public/globals.ts` lets modules use it.
import type * as dsl from './generated/declarations';

declare const block: typeof dsl.name;
export = block;
export as namespace name;
