// Other processes: starting them, talking to them, and ending them.
export { Channel, isAlive } from './channel';
export { showStatus } from './status-line';
export { signal, supervise, withCleanUp, type Program } from './supervise';
