import * as api from '../frontends/merge';
import {
  customizeArray,
  customizeObject,
  CustomizeRule,
  mergeWithCustomize,
  mergeWithRules,
  unique,
} from '../frontends/merge';
import type exported from './merge-types';

const version4 = { smart: api.smart, strategy: api.strategy, smartStrategy: api.smartStrategy, multiple: api.multiple };
const version6 = { mergeWithCustomize, mergeWithRules, customizeArray, customizeObject, unique, CustomizeRule };
const merge = Object.assign(api.merge, version4, version6) satisfies Omit<typeof exported, 'merge' | 'default'>;

export = Object.assign(merge, { merge, default: merge });
