import * as api from '../merge';
import { customizeArray, customizeObject, CustomizeRule, mergeWithCustomize, mergeWithRules, unique } from '../merge';

const version4 = { smart: api.smart, strategy: api.strategy, smartStrategy: api.smartStrategy, multiple: api.multiple };
const self = Object.assign(api.merge, version4);

/** The module is `merge` itself, as in webpack-merge 4, and has it as an export too, as in webpack-merge 6. */
const merge = Object.assign(self, {
  ...{ merge: self, default: self, mergeWithCustomize, mergeWithRules },
  ...{ customizeArray, customizeObject, unique, CustomizeRule },
});

declare namespace merge {
  type CustomizeRule = api.CustomizeRule;
  namespace CustomizeRule {
    type Match = api.CustomizeRule.Match;
    type Merge = api.CustomizeRule.Merge;
    type Append = api.CustomizeRule.Append;
    type Prepend = api.CustomizeRule.Prepend;
    type Replace = api.CustomizeRule.Replace;
  }
  type CustomizeRuleString = api.CustomizeRuleString;
  type Customize = api.Customize;
  type ICustomizeOptions = api.ICustomizeOptions;
}

export = merge;
