export { actions, evaluate, formats, presets, type Definition, type EvaluateOptions } from '../frontends/presets';
