// Each installed package under a name that holds for npm and pnpm alike. Where they put a package differs, so the
// names follow what the package.json files declare.
import { existsSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { getOrAdd, once, SpecError, type Fields } from '../../core/values';
import { inNodeModules, installCommand, manifestAbove, packageDir, packageOf, upwards } from '../project';

/** One installed copy of a package. */
export interface Copy {
  /** `css-loader` for the copy nearest to the project, and `@acme/preset css-loader` for another that the preset has. */
  name: string;
  dir: string;
  /** A folder from which a request leads to it. */
  from: string;
}

export function isPackageName(text: string): boolean {
  return /^(@\w[\w.~-]*\/)?\w[\w.~-]*$/.test(text);
}

export function notInProject(name: string, projectDir: string): SpecError {
  const names = name.split(' ');
  const wanted = names.length > 1 ? `the copy of ${names.at(-1)} that ${names.at(-2)} has` : `the package ${name}`;
  return new SpecError(`it needs ${wanted}, which is not installed.`, {
    hint: `Install the packages that the log was saved with: ${installCommand([], projectDir)}`,
  });
}

function declaredIn(dir: string, isOwn: boolean): string[] {
  const manifest: Fields = existsSync(join(dir, 'package.json')) ? (manifestAbove(dir)?.manifest ?? {}) : {};
  const lists = ['dependencies', 'optionalDependencies', 'peerDependencies', ...(isOwn ? ['devDependencies'] : [])];
  return lists.flatMap((list) => Object.keys(Object(manifest[list]))).sort();
}

function isWithin(path: string, dir: string): boolean {
  return (path + sep).startsWith(dir + sep);
}

/** The project's folder, and those above it that belong to its repository. */
function repositoryAround(projectDir: string): string[] {
  const folders = upwards(projectDir).slice(0, -1);
  const top = folders.findIndex((dir) => existsSync(join(dir, '.git')));
  // An archive or an image has no .git. There, only a folder such as /tmp or /home is surely no part of it.
  const mayBelong = (dir: string): boolean =>
    dir === projectDir || upwards(dir).length > 2 || existsSync(join(dir, 'package.json'));
  return top < 0 ? folders.filter(mayBelong) : folders.slice(0, top + 1);
}

export class Packages {
  /** The project's folder first. */
  readonly repository: readonly string[];
  private readonly byDir = new Map<string, Copy>();
  private readonly byName = new Map<string, Copy | undefined>();
  private readonly steps = this.walk();

  constructor(readonly projectDir: string) {
    this.repository = repositoryAround(projectDir);
  }

  /** Breadth first, and only as far as a question needs. */
  private *walk(): Generator<void> {
    const queue: { dir: string; name?: string }[] = this.repository.map((dir) => ({ dir }));
    for (const parent of queue) {
      for (const declared of declaredIn(parent.dir, parent.name === undefined)) {
        const dir = packageDir(declared, [parent.dir]);
        if (!dir || this.byDir.has(dir)) continue;
        const name = this.byName.has(declared) ? `${parent.name ?? '..'} ${declared}` : declared;
        const copy = { name, dir, from: parent.dir };
        this.byDir.set(dir, copy);
        this.byName.set(name, copy);
        queue.push(copy);
      }
      yield;
    }
  }

  private walkUntil(isFound: () => boolean): void {
    while (!isFound() && !this.steps.next().done);
  }

  /** The packages that are links to a folder outside node_modules, as in a workspace, by that folder. */
  readonly linked = once(() => {
    const found = new Map<string, string>();
    const queue = [...this.repository];
    for (const parent of queue) {
      for (const name of declaredIn(parent, this.repository.includes(parent))) {
        const dir = packageDir(name, [parent]);
        if (!dir || inNodeModules(dir) || found.has(dir) || isWithin(this.projectDir, dir)) continue;
        found.set(dir, name);
        queue.push(dir);
      }
    }
    return found;
  });

  /** The copy of this name, if it is installed. A package that nothing declares is found as Node would find it. */
  named(name: string): Copy | undefined {
    const last = name.split(' ').at(-1)!;
    if (!isPackageName(last)) return undefined;
    this.walkUntil(() => this.byName.has(name));
    return getOrAdd(this.byName, name, () => {
      const dir = last === name && packageDir(name, [this.projectDir]);
      return dir ? { name, dir, from: this.projectDir } : undefined;
    });
  }

  /** The name of the package in this real folder. A copy that no name leads to has none. */
  nameOf(dir: string): string | undefined {
    this.walkUntil(() => this.byDir.has(dir));
    const name = this.byDir.get(dir)?.name ?? this.ownNameOf(dir);
    return (this.named(name)?.dir ?? dir) === dir ? name : undefined;
  }

  /** The name that all copies of a package share, also under an alias. */
  ownNameOf(dir: string): string {
    const found = manifestAbove(dir);
    const name = found?.dir === dir && found.manifest.name;
    return typeof name === 'string' && isPackageName(name) ? name : (this.linked().get(dir) ?? packageOf(dir)!);
  }

  /** The folder of the package that a file belongs to. The project's own files have none. */
  around(file: string): string | undefined {
    const installed = /^.*[\\/]node_modules[\\/](@[^\\/]+[\\/])?[^.\\/][^\\/]*(?=[\\/])/.exec(file)?.[0];
    if (installed) return installed;
    const { dir, manifest } = manifestAbove(dirname(file)) ?? {};
    if (!dir || isWithin(this.projectDir, dir)) return undefined;
    const isLinked = packageDir(String(manifest?.name), [this.projectDir]) === dir;
    return isLinked ? dir : upwards(file).find((each) => this.linked().has(each));
  }
}
