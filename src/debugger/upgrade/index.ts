// What became of the options and plugins of webpack 1 to 4.
export { currentLoader } from './loader-options';
export { oldOptionsIn, type OldOption } from './old-options';
export { NEW_ARGUMENTS, RETIRED, type Retired } from './plugins';
export { installStandIns, isRetiredName, mayNeedStandIns, realClasses, stoodIn } from './stand-ins';
