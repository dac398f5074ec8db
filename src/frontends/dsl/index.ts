// The script language: its blocks, and the evaluation of a script or a hook.
export { allBlocks } from './blocks/all';
export { type Framework, type ScriptContext } from './evaluate';
export { hook, type Hook } from './hook';
export { type Options } from './options';
export { webpkr, type ConfigFunction, type Script } from './webpkr';
