// Runs script files afresh for each evaluation, and tells the bundler's cache of them.
export { cacheOptions, noteAsRequired, SCRIPT_FILES, withoutCacheOptions, withoutFilesDigest } from './cache';
export { findScript, locateScript, locateSource } from './find-script';
export { adoptLoadingFiles } from './other-runners';
export { ScriptFiles, type LoadedFiles } from './script-files';
export { isTypeScript } from './typescript';
