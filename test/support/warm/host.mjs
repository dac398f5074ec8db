// A warm process. It runs a program as Node would. When that ends, it takes back what the program did to the process,
// and waits for the next. If something cannot be taken back, the process really ends, and the pool starts another.
import { subscribe } from 'node:diagnostics_channel';
import fs from 'node:fs';
import Module from 'node:module';
import os from 'node:os';
import { resolve } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { afterAnswer, dismissChildren, isWarmChild, keepChildrenWarm } from './children.mjs';
import { keepGlobals, wrap } from './globals.mjs';
import { canUnload, unload } from './modules.mjs';

const { fstatSync, ftruncateSync } = fs;
const { channel, kill, reallyExit } = process;
const send = process.send.bind(process);
const home = process.cwd();
const OUTPUTS = [1, 2];

/** What the running program has started. */
const [timers, children, workers] = [[], [], []];
let [isRunning, isExiting] = [false, false];

function start({ args: [program, ...args], cwd, env }) {
  for (const file of OUTPUTS) ftruncateSync(file);
  process.chdir(cwd);
  for (const name of Object.keys(process.env)) delete process.env[name];
  Object.assign(process.env, env);
  Object.assign(process, { argv: [process.execPath, resolve(program), ...args], execArgv: [], exitCode: undefined });
  [isRunning, isExiting] = [true, false];
  channel.unref();
  afterAnswer(program, () => end({ status: null, signal: 'SIGKILL' }, () => kill(0, 'SIGKILL')));
  Module.runMain();
}

function isIdle() {
  return process.getActiveResourcesInfo().length === 0;
}

async function stopWork() {
  timers.splice(0).forEach(clearTimeout);
  await Promise.all(workers.splice(0).map((worker) => worker.terminate()));
  // Node lists a request as active until its callback has returned, and a handle until the turn after it was closed.
  await setImmediate();
  await setImmediate();
  const isOver = (child) => child.exitCode !== null || child.signalCode !== null || isWarmChild(child);
  return children.splice(0).every(isOver) && isIdle();
}

/** Ends the program. `endProcess` ends the process in the same way. */
async function end(ending, endProcess) {
  isRunning = false;
  if (!canUnload()) endProcess();
  // The code that called `exit` may catch what that throws, and complain. None of that counts.
  const sizes = OUTPUTS.map((file) => fstatSync(file).size);
  for (const event of ['uncaughtException', 'unhandledRejection']) process.on(event, () => {});
  const hasStopped = await stopWork();
  OUTPUTS.forEach((file, index) => ftruncateSync(file, sizes[index]));
  if (!hasStopped || !canUnload()) endProcess();
  restoreGlobals();
  unload();
  process.chdir(home);
  channel.ref();
  send(ending);
}

function exit(given = process.exitCode ?? 0) {
  process.exitCode = given;
  if (!isExiting) {
    isExiting = true;
    process.emit('exit', given);
  }
  const status = Number(process.exitCode);
  void end({ status, signal: null }, () => reallyExit.call(process, status));
}

keepChildrenWarm();
// With a second core, a minimizer would start a thread for each build, and compile its own code there again.
os.availableParallelism = () => 1;
for (const name of ['setTimeout', 'setInterval'])
  wrap(globalThis, name, (set, _, args) => {
    timers.push(set(...args));
    return timers.at(-1);
  });
subscribe('child_process', ({ process: child }) => children.push(child));
subscribe('worker_threads', ({ worker }) => workers.push(worker));

process.exit = (status) => {
  if (isRunning) exit(status);
  throw new Error('The program has ended.');
};
process.on('beforeExit', async () => {
  if (!isRunning) return;
  // A listener of the program may start more work.
  await setImmediate();
  if (isRunning && isIdle()) exit();
});
process.on('message', start);
process.on('disconnect', async () => {
  await dismissChildren();
  reallyExit.call(process, 0);
});
delete process.send;
const restoreGlobals = keepGlobals();
