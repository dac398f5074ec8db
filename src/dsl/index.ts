export { allBlocks } from './blocks/all';
export type { ScriptContext } from './evaluate';
export { locateScript } from './loading/find-script';
export { registerTypeScript } from './loading/typescript';
export type { Options } from './options';
export { webpkr, type ConfigFunction, type Script } from './webpkr';
