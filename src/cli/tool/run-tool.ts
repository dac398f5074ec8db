import { spawn, spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join, resolve } from 'node:path';
import { inNodeModules, manifestAbove, OWN_FOLDER, packageDir, upwards } from '../../project';
import { WebpkrError } from '../../source';
import { isPlain, once } from '../../values';
import { UsageError, type Flags } from '../call';
import { hasColours } from '../output';
import type { Output } from '../respond';
import { QUESTION, type Question } from './question';

const SIGNALS = { SIGINT: 130, SIGTERM: 143, SIGHUP: 129 };
const MOST_OUTPUT = 20_000;

/** As npx does, this takes a package's name for its one program. It never installs anything. */
function programOf(name: string, path: readonly string[]): string[] {
  const isFile = (file: string): boolean | undefined => statSync(file, { throwIfNoEntry: false })?.isFile();
  if (/^[./\\]|^[A-Za-z]:/.test(name) && isFile(name))
    return /\.[cm]?js$/.test(name) ? [process.execPath, resolve(name)] : [resolve(name)];
  const local = path
    .filter(inNodeModules)
    .map((dir) => join(dir, name))
    .find(isFile);
  if (local) return [local];
  const folder = packageDir(name, [process.cwd()]);
  const bin = folder && manifestAbove(folder)?.manifest.bin;
  const program = isPlain(bin) ? (bin[name] ?? (Object.keys(bin).length === 1 && Object.values(bin)[0])) : bin;
  if (typeof program === 'string' && program) return [process.execPath, join(folder!, program)];
  const global = path.map((dir) => join(dir, name)).find(isFile);
  if (global) return [global];
  throw new UsageError(
    `${name} is not installed in this project, and is not on the PATH.`,
    'The words after -- are a program and its arguments, with no shell.',
  );
}

/** Ends a process that we started, with all that it has started. */
function end(pid: number | undefined): void {
  if (!pid) return;
  if (process.platform === 'win32') spawnSync('taskkill', ['/pid', String(pid), '/t', '/f']);
  try {
    process.kill(-pid, 'SIGKILL');
  } catch {
    // It has ended by itself.
  }
}

/** Runs a tool until it has given a config to its bundler, and gives the answer that was made there. */
export function askTool(
  [name = '', ...args]: readonly string[],
  words: readonly string[],
  flags: Flags,
): Promise<Output> {
  const cwd = process.cwd();
  const path = [
    ...upwards(cwd).map((dir) => join(dir, 'node_modules', '.bin')),
    ...(process.env.PATH ?? '').split(delimiter),
  ];
  const [program, ...start] = programOf(name, path);
  const folder = mkdtempSync(join(tmpdir(), 'webpkr-'));
  const question: Question = {
    words,
    flags,
    cwd,
    colours: hasColours(process.stdout),
    file: join(folder, 'answer.json'),
  };
  const preload = JSON.stringify(join(OWN_FOLDER, 'cli', 'tool', 'preload.js'));
  const env = {
    ...process.env,
    ...(flags['node-env'] !== undefined && { NODE_ENV: flags['node-env'] }),
    PATH: path.join(delimiter),
    NODE_OPTIONS: `${process.env.NODE_OPTIONS ?? ''} --require ${preload}`,
    [QUESTION]: JSON.stringify(question),
  };
  // In a process group of its own, so that nothing that it starts is left behind.
  const child = spawn(program!, [...start, ...args], {
    env,
    detached: process.platform !== 'win32',
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  let printed = '';
  for (const stream of [child.stdout, child.stderr])
    stream.on('data', (chunk) => (printed = (printed + chunk).slice(-MOST_OUTPUT)));

  // Only once: after that, the id is free for another process.
  const stop = once(() => (end(child.pid), true));
  const cleanUp = (): void => {
    stop();
    rmSync(folder, { recursive: true, force: true });
  };
  const interrupted = (signal: keyof typeof SIGNALS): never => process.exit(SIGNALS[signal]);
  process.on('exit', cleanUp);
  for (const signal of Object.keys(SIGNALS)) process.on(signal, interrupted);

  return new Promise<Output>((done, fail) => {
    let answer: Output | undefined;
    const timer = setInterval(look, 5);
    function look(): void {
      if (answer || !existsSync(question.file)) return;
      answer = JSON.parse(readFileSync(question.file, 'utf8')) as Output;
      stop();
    }
    function conclude(reason: string): void {
      clearInterval(timer);
      if (answer) return done(answer);
      fail(
        new WebpkrError(
          `${name} ${reason} before it gave a config to webpack or Rspack.${printed.trim() && ` It printed:\n\n${printed.trimEnd()}`}`,
        ),
      );
    }
    child.on('error', (error) => conclude(`could not be started (${error.message})`));
    child.on('exit', (status, signal) => {
      look();
      stop();
      const reason = signal ? `was stopped by ${signal}` : status === 0 ? 'ended' : `failed with status ${status}`;
      // A process that has left the group may still hold the pipes.
      const waiting = setTimeout(conclude, 500, reason);
      child.on('close', () => (clearTimeout(waiting), conclude(reason)));
    });
  }).finally(() => {
    process.off('exit', cleanUp);
    for (const signal of Object.keys(SIGNALS)) process.off(signal, interrupted);
    cleanUp();
  });
}
