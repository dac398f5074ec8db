// The types of merge.ts. Only a namespace can export an enum whose members are types too, and only a declared function
// can have such a namespace.
import * as api from '../frontends/merge';

/** Merges configs: objects by key, arrays by concatenation. Of other values, the later wins. */
declare function exported<Configuration extends object>(
  firstConfiguration: Configuration | Configuration[],
  ...configurations: Configuration[]
): Configuration;

/** The module is `merge` itself, as in webpack-merge 4, and has it as an export too, as in webpack-merge 6. */
declare namespace exported {
  export { exported as default, exported as merge };
  export import customizeArray = api.customizeArray;
  export import customizeObject = api.customizeObject;
  export import mergeWithCustomize = api.mergeWithCustomize;
  export import mergeWithRules = api.mergeWithRules;
  export import unique = api.unique;
  export import multiple = api.multiple;
  export import smart = api.smart;
  export import smartStrategy = api.smartStrategy;
  export import strategy = api.strategy;
  export import CustomizeRule = api.CustomizeRule;
  export type CustomizeRuleString = api.CustomizeRuleString;
  export type Customize = api.Customize;
  export type ICustomizeOptions = api.ICustomizeOptions;
}

export = exported;
