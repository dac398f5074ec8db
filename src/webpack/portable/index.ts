// Names for what differs from one machine to the next: the project's folder, its packages, and what they export.
export { Exports, loadExport, type Require } from './exports';
export { Folders } from './folders';
export { Packages } from './packages';
