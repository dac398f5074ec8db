// The script language: its blocks, and the evaluation of a script or a hook.
export { allBlocks } from './blocks/all';
export { hook, type Hook } from './hook';
export { globalNames } from './names';
export { type Options } from './options';
export { type Framework, type ScriptContext } from './request';
export { webpkr, type ConfigFunction, type Script } from './webpkr';
