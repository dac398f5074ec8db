export { UsageError, type Flags } from './call';
export { loadConfigs } from './load';
export { describeFailure, main } from './main';
