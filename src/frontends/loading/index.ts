// Runs script files afresh for each evaluation.
export { findScript, locateScript, locateSource } from './find-script';
export { adoptLoadingFiles } from './other-runners';
export { ScriptFiles, type LoadedFiles } from './script-files';
export { isTypeScript } from './typescript';
