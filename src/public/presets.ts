export { actions, evaluate, formats, presets, type Definition, type EvaluateOptions } from '../presets';
