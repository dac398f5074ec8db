// Throwaway projects, and real builds in them.
import { execFile } from 'node:child_process';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readlinkSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import './take-turns.mjs';
import { canRunWarm, runWarm } from './warm/index.mjs';

export const root = fileURLToPath(new URL('../..', import.meta.url));
export const require = createRequire(join(root, 'package.json'));

// The test runner's NODE_ENV would count as the active environment.
delete process.env.NODE_ENV;

export function scratch(t) {
  const dir = realpathSync(mkdtempSync(join(tmpdir(), 'webpkr-')));
  t.teardown(() => rmSync(dir, { recursive: true, force: true }));
  return dir;
}

/** Runs a program, and gives its status and output whether or not it fails. */
export function run(program, args, { env, ...options } = {}) {
  return new Promise((resolve) => {
    execFile(
      program,
      args,
      { env: { ...process.env, ...env }, maxBuffer: 2 ** 28, ...options },
      (error, stdout, stderr) =>
        resolve({ status: error ? (error.code ?? error.signal) : 0, stdout, stderr, all: stdout + stderr }),
    );
  });
}

/** The processes that stay in a folder. One that was killed may take a moment to go. */
export async function processesIn(dir) {
  const isThere = (id) => {
    try {
      return readlinkSync(`/proc/${id}/cwd`) === dir;
    } catch {
      return false;
    }
  };
  const left = () => (existsSync('/proc') ? readdirSync('/proc') : []).filter(isThere);
  await until(() => left().length === 0);
  return left();
}

/** The text of a file, from a template that is indented with its test. Its first line is the one after the backtick. */
export function text(strings, ...values) {
  const indent = /\n( *)\S/.exec(strings.raw.join('.'))[1];
  const parts = strings.raw.map((part) =>
    part.replaceAll(`\n${indent}`, '\n').replace(/\\([`$])(?<=`|\$(?=\{))/g, '$1'),
  );
  return String.raw({ raw: parts }, ...values)
    .slice(1)
    .replace(/ +$/, '');
}

/** Waits up to half a minute for something to hold, and tells whether it does. */
export async function until(holds) {
  for (let tries = 0; tries < 600 && !holds(); tries++) await setTimeout(50);
  return holds();
}

export class Project {
  #isWarm;
  #hasRun = false;

  /** In a warm project, `webpkr` and the bundlers run in a process that is used again. See docs/architecture.md. */
  constructor(dir, { isWarm = false } = {}) {
    this.dir = dir;
    this.#isWarm = isWarm;
  }

  /** The same project with a new process for each command, for a test that is about the process. */
  get cold() {
    return new Project(this.dir);
  }

  path(...steps) {
    return join(this.dir, ...steps);
  }

  write(files) {
    for (const [name, content] of Object.entries(files)) {
      // Node reads each package.json only once in a process.
      if (this.#hasRun && basename(name) === 'package.json') this.#isWarm = false;
      mkdirSync(dirname(this.path(name)), { recursive: true });
      writeFileSync(this.path(name), content);
    }
    return this;
  }

  read(name) {
    return readFileSync(this.path(name), 'utf8');
  }

  /** The files of a folder with their text, by name. */
  files(folder = 'dist') {
    const found = readdirSync(this.path(folder), { recursive: true, withFileTypes: true }).filter((entry) =>
      entry.isFile(),
    );
    const names = found.map((entry) => join(entry.parentPath, entry.name).slice(this.path(folder).length + 1));
    return Object.fromEntries(names.sort().map((name) => [name, this.read(join(folder, name))]));
  }

  /** Every file and folder of the project itself, with each file's bytes and mode. */
  state(folder = '') {
    const entries = readdirSync(this.path(folder), { withFileTypes: true }).filter((entry) => !entry.isSymbolicLink());
    const parts = entries.map((entry) => {
      const name = join(folder, entry.name);
      if (entry.isDirectory()) return { [name]: 'folder', ...this.state(name) };
      return { [name]: `${statSync(this.path(name)).mode} ${readFileSync(this.path(name), 'latin1')}` };
    });
    return Object.assign({}, ...parts);
  }

  node(args, options) {
    return run(process.execPath, args, { cwd: this.dir, ...options });
  }

  #command(program, args, options) {
    const command = [this.path('node_modules', program), ...args];
    this.#hasRun = true;
    return this.#isWarm && canRunWarm(args, options)
      ? runWarm(command, { cwd: this.dir, ...options })
      : this.node(command, options);
  }

  webpack(args = [], options) {
    return this.#command('webpack-cli/bin/cli.js', args, options);
  }

  rspack(args = [], options) {
    return this.#command('@rspack/cli/bin/rspack.js', args, options);
  }

  webpkr(args, options) {
    return this.#command('webpkr/dist/public/webpkr.js', args, options);
  }

  /** What the command prints where its output is a terminal. */
  async inTerminal(args) {
    const pretend = 'data:text/javascript,process.stderr.isTTY=true';
    const command = ['--import', pretend, this.path('node_modules/webpkr/dist/public/webpkr.js'), ...args];
    return (await this.node(command, { env: { TERM: 'xterm' } })).all;
  }

  /** The command's answer as JSON. */
  async ask(args, options) {
    const { stdout, all } = await this.webpkr([args[0], '--json', ...args.slice(1)], options);
    if (!stdout) throw new Error(all);
    return JSON.parse(stdout);
  }

  /** Runs CommonJS code in a new process, and gives the JSON that it prints. */
  async json(code, options) {
    const { status, stdout, all } = await this.write({ 'probe.cjs': code }).node(['probe.cjs'], options);
    if (status !== 0) throw new Error(all);
    return JSON.parse(stdout);
  }

  /** Builds with webpack-cli, and gives the files in `folder`. */
  async build(args, { folder, ...options } = {}) {
    const { status, all } = await this.webpack(args, options);
    if (status !== 0) throw new Error(all);
    return this.files(folder);
  }

  /** What a bundle prints. */
  async output(bundle = 'dist/main.js') {
    return (await this.node([bundle])).all.trim();
  }
}

const { dependencies, devDependencies } = require('./package.json');
/** A scope is linked as a whole. */
const LINKED = new Set(Object.keys({ ...dependencies, ...devDependencies }).map((name) => name.split('/')[0]));

/** A project in which webpkr and our dependencies, or `only` some of them, are installed as links. */
export function project(t, files = {}, { only, folder = 'app' } = {}) {
  const made = new Project(join(scratch(t), folder), { isWarm: true }).write({ 'package.json': '{}', ...files });
  mkdirSync(made.path('node_modules'), { recursive: true });
  for (const name of only ?? LINKED) {
    mkdirSync(dirname(made.path('node_modules', name)), { recursive: true });
    symlinkSync(join(root, 'node_modules', name), made.path('node_modules', name), 'junction');
  }
  symlinkSync(root, made.path('node_modules/webpkr'), 'junction');
  return made;
}

export const USUAL_CONFIG = "module.exports = require('webpkr')({ projectDir: __dirname });";

/** What a plain `check` prints where all is well. */
export const NO_PROBLEMS = 'No problems found.\nAdd --build to check the build too.\n';

/** How each bundler is used in a project that has both. */
export const BUNDLERS = {
  webpack: { config: 'webpack.config.js', build: (app, args, options) => app.webpack(args, options) },
  Rspack: {
    config: 'rspack.config.js',
    build: (app, args, options) => app.rspack(args, options),
  },
};
