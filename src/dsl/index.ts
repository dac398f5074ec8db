export { allBlocks } from './blocks/all';
export type { ScriptContext } from './evaluate';
export { locateScript } from './loading/find-script';
export { registerTypeScript } from './loading/typescript';
export { hintForUnknown } from './mistakes';
export type { Options } from './options';
export { webpkr, type ConfigFunction, type Script } from './webpkr';
