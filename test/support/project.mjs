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
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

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

/** The processes that run in a folder, where the system shows that. */
export function processesIn(dir) {
  return (existsSync('/proc') ? readdirSync('/proc') : []).filter((id) => {
    try {
      return readlinkSync(`/proc/${id}/cwd`) === dir;
    } catch {
      return false;
    }
  });
}

export class Project {
  constructor(dir, nodePath = process.execPath) {
    Object.assign(this, { dir, nodePath });
  }

  path(...steps) {
    return join(this.dir, ...steps);
  }

  write(files) {
    for (const [name, content] of Object.entries(files)) {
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

  node(args, options) {
    return run(this.nodePath, args, { cwd: this.dir, ...options });
  }

  webpack(args = [], options) {
    return this.node([this.path('node_modules/webpack-cli/bin/cli.js'), ...args], options);
  }

  webpkr(args, options) {
    return this.node([this.path('node_modules/webpkr/dist/public/webpkr.js'), ...args], options);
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

/** A project in which webpkr and our dev dependencies, or `only` some of them, are installed as links. */
export function project(t, files = {}, { only, folder = 'app' } = {}) {
  const made = new Project(join(scratch(t), folder)).write({ 'package.json': '{}', ...files });
  mkdirSync(made.path('node_modules'), { recursive: true });
  for (const name of only ?? readdirSync(join(root, 'node_modules')).filter((each) => !each.startsWith('.'))) {
    mkdirSync(dirname(made.path('node_modules', name)), { recursive: true });
    symlinkSync(join(root, 'node_modules', name), made.path('node_modules', name), 'junction');
  }
  symlinkSync(root, made.path('node_modules/webpkr'), 'junction');
  return made;
}

export const USUAL_CONFIG = "module.exports = require('webpkr')({ projectDir: __dirname });";
