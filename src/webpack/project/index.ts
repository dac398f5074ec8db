// The user's project: its folder, its bundler and its packages.
export {
  hasBundler,
  inNodeModules,
  installedWebpack,
  isInstalled,
  loadBundler,
  loadPackage,
  loadPeer,
  manifestAbove,
  noteProject,
  notInstalled,
  OWN_FOLDER,
  packageDir,
  packageOf,
  projectOf,
  realDir,
  requireFrom,
  upwards,
  type Bundler,
  type Project,
} from './project';
export { stripTypes } from './strip-types';
