// .webpackrc files, and webpack-presets' formats, actions and presets.
export { type Definition } from './calls';
export { evaluate, type EvaluateOptions } from './evaluate';
export { actions, formats, presets } from './stock';
