// webpack's options, and the spec that gives each of them a value.
export { resolvePaths } from './absolute-paths';
export { optionBlockNames } from './generated/vocabulary';
export { addItems } from './lists';
export { addsItems, mergesByKey, specForOption, type Mode } from './option-spec';
export {
  construct,
  constructPlugins,
  deferPlugin,
  forAnyCompiler,
  isPluginClass,
  loadPluginClass,
  pluginsOf,
} from './plugins';
export { type Shape } from './shape';
export { successorOf } from './successors';
export {
  blockNameOf,
  collectsItems,
  CONFIG,
  itemOf,
  optionOf,
  partOf,
  SELECTABLE,
  shapeAt,
  takesObject,
} from './vocabulary';
