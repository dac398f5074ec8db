// webpack's options, and the spec that gives each of them a value.
export { resolvePaths } from './absolute-paths';
export { additionOf, type Addition } from './addition';
export { keepingDefaults } from './default-lists';
export { optionBlockNames } from './generated/vocabulary';
export { addItems } from './lists';
export { addsItems, mergesByKey, specForOption } from './option-spec';
export {
  construct,
  constructPlugins,
  deferPlugin,
  forAnyCompiler,
  isPluginClass,
  loadPluginClass,
  noteChangedPlugins,
  pluginsOf,
} from './plugins';
export { type Mode, type Shape } from './shape';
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
