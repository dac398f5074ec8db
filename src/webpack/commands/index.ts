// The named commands that a log may hold beside the standard ones, and its replay with them.
export { namedCommands } from './named';
export { blameOf } from './replay';
