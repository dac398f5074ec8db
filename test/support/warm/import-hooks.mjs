// Node's module hooks for a warm process. Node keeps an imported file and a registered hook for good. So each program
// gets URLs of its own, and its hooks are called from these, for as long as it runs.
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { receiveMessageOnPort } from 'node:worker_threads';
import { isKept, keepCompiledCode } from './code.mjs';
import { keepGlobals } from './globals.mjs';

const require = createRequire(import.meta.url);
const unload = keepCompiledCode(() => {});
const restoreGlobals = keepGlobals();

let port;
let [program, registered] = [0, []];

export function initialize(given) {
  port = given;
}

async function register(url, data) {
  const hooks = url.startsWith('data:') ? await import(url) : require(fileURLToPath(url));
  await hooks.initialize?.(data);
  return hooks;
}

/** A message is a hook to register, or else says that the program has ended. */
function readMessages() {
  for (let received; (received = receiveMessageOnPort(port));) {
    const { url, data } = received.message;
    if (url) registered.push(register(url, data));
    else {
      if (registered.splice(0).length > 0) [restoreGlobals, unload].forEach((undo) => undo());
      program++;
    }
  }
}

/** As in Node, the last hook is the first to be called, and each may leave out the context when it calls the next. */
async function callHooks(name, request, context, last) {
  // This may be the import of a hook, which cannot wait for itself.
  if (request.startsWith('data:')) return last(request, context);
  readMessages();
  const chain = (await Promise.all(registered)).flatMap((hooks) => hooks[name] ?? []);
  const join = (next, hook) => (each, own) => hook(each, { ...context, ...own }, next);
  return chain.reduce(join, last)(request, context);
}

function forThisProgram(resolved) {
  const { url } = resolved;
  const runsAnew = url.startsWith('file:') ? !isKept(fileURLToPath(url)) : url.startsWith('data:');
  return runsAnew && !url.includes('#') ? { ...resolved, url: `${url}#${program}` } : resolved;
}

/** A hook may add to the URL that it gets from the next, or may give one without asking that. */
export async function resolve(specifier, context, nextResolve) {
  const last = async (...args) => forThisProgram(await nextResolve(...args));
  return forThisProgram(await callHooks('resolve', specifier, context, last));
}

export function load(url, context, nextLoad) {
  return callHooks('load', url, context, nextLoad);
}
