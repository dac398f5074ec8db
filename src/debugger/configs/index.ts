// Loads the configs that the flags name, through the project's own CLI.
export { attach, loadConfigs } from './load';
export { chosen, take, withChange, type Loaded } from './loaded';
export { readSavedLog } from './saved';
export { unsetEnvKeys } from './env-reads';
