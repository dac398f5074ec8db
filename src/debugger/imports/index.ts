// What the bundler makes of imports: the module graph, what a request resolves to, and why.
export { causesOf } from './causes';
export { decidingFields, decidingOptions, removal, type Deciding } from './deciding';
export {
  lineOfImport,
  makeGraph,
  shortestChains,
  type Graph,
  type Import,
  type Module,
  type Problem,
  type Request,
} from './graph';
export { chunksByFile, copyOf, flagOf, type Copy } from './packages';
export { resolveAll, type Outcome } from './resolve';
export { isThere, namesIn } from './targets';
export { type Cause } from './theories';
