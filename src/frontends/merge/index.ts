// webpack-merge's functions, on the engine.
export { customizeArray, customizeObject, CustomizeRule, unique, type CustomizeRuleString } from './customize';
export { merge, mergeWithCustomize } from './merge';
export { mergeValues, specForFields, type Customize, type ICustomizeOptions } from './plan';
export { multiple, smart, smartStrategy, strategy } from './version-4';
export { mergeWithRules } from './with-rules';
