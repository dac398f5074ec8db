// Loaded first in each Node process of a tool. The one that gives a config to a bundler answers the question, and
// waits to be ended.
import { renameSync, writeFileSync } from 'node:fs';
import { isAbsolute } from 'node:path';
import { isMainThread } from 'node:worker_threads';
import { debuggerHooks } from '../../engine';
import { OWN_FOLDER } from '../../project';
import { callingFiles, errorAt } from '../../source';
import { once, own, type Fields } from '../../values';
import { attach } from '../configs/load';
import { chosen, take, type Taken } from '../configs/loaded';
import * as lazy from '../lazy';
import { useColours } from '../output';
import { recordingsOf } from '../recordings';
import { answerFor, attempt } from '../respond';
import { intercept, releaseBundler } from './intercept';
import { QUESTION, type Question } from './question';

function listen(question: Question): void {
  const { cwd, flags, words, file } = question;
  const fromHooks: Taken[] = [];
  const fromBundler: (() => Taken)[] = [];

  const answer = once(() => {
    releaseBundler();
    process.chdir(cwd);
    useColours(question.colours);
    const output = attempt(() => {
      const all = fromBundler.length > 0 ? fromBundler.map((taken) => taken()) : fromHooks;
      if (all.length === 0) {
        throw errorAt(
          undefined,
          'This tool carries its own webpack, so its config is seen only where it passes through a hook.',
          "Add one, which may be empty: webpack: require('webpkr').hook(() => {})",
        );
      }
      const configs = chosen(all, flags['config-name']);
      return words.length > 0 ? answerFor(configs, words, flags) : JSON.stringify(recordingsOf(configs));
    }, flags);
    writeFileSync(`${file}.${process.pid}`, JSON.stringify(output));
    renameSync(`${file}.${process.pid}`, file);
    // If this process ended by itself, a shell around it would go on to its next command.
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2000);
    process.kill(process.pid, 'SIGKILL');
    return true;
  });

  /** Stops a tool whose bundler we do not know, when that makes a compiler of a hook's config. */
  const stopper = { apply: () => void answer() };
  const withoutStopper = (config: unknown): unknown => {
    const plugins = own(config, 'plugins');
    if (!Array.isArray(plugins) || !plugins.includes(stopper)) return config;
    plugins.splice(0, Infinity, ...plugins.filter((plugin) => plugin !== stopper));
    if (plugins.length === 0 && addedLists.has(plugins)) delete (config as Fields).plugins;
    return config;
  };
  const addedLists = new WeakSet<object>();

  attach(flags);
  if (!flags['no-trace']) lazy.trace().traceEsModules();
  debuggerHooks.beforeHook = withoutStopper;
  debuggerHooks.onHook = (config) => {
    // A second hook on the same config has the last word.
    const earlier = hooked.indexOf(config);
    fromHooks[earlier < 0 ? hooked.push(config) - 1 : earlier] = take(config, undefined, {
      dir: cwd,
      bundler: 'webpack',
    });
    if (!config.plugins) addedLists.add((config.plugins = []));
    if (Array.isArray(config.plugins)) config.plugins.push(stopper);
  };
  const hooked: Fields[] = [];

  intercept((call) => {
    if (!call) return answer();
    const caller = callingFiles().find((each) => isAbsolute(each) && !each.startsWith(OWN_FOLDER));
    for (const config of call.configs)
      fromBundler.push(now(() => take(withoutStopper(config), caller, { dir: cwd, ...call.project })));
    // The tool may have more configs to give at once, or may stumble over the compiler that it did not get.
    setImmediate(answer);
    process.once('exit', answer);
  });
}

/** Does the work now, and keeps its result or its error for later. */
function now<T>(work: () => T): () => T {
  try {
    const result = work();
    return () => result;
  } catch (thrown) {
    return () => {
      throw thrown;
    };
  }
}

const asked = process.env[QUESTION];
// Threads load this file too, that of Node's module hooks among them.
if (asked && isMainThread) listen(JSON.parse(asked) as Question);
