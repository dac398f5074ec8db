// Notes where a plain config's values are written, while the command loads it. No import of the library loads this.
export { startTracing, traceEsModules } from './start';
export { tracedFiles } from './tracer';
export { noteFlag } from './writes';
export { environmentReads } from './environment';
export { droppedConfigs } from './expressions';
export { hookedConfigs } from './logged';
export { asWritten, untracedFiles } from './tracer';
export { siteOfField } from './writes';
